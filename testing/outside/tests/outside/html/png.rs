//! Writes a grey PNG without compression.

pub(super) fn grey(width: u16, height: u16, shade: impl Fn(u16, u16) -> u8) -> Vec<u8> {
    let (mut data, mut sums) = (vec![0x78, 1], (1, 0));
    for y in 0..height {
        // Each row starts with its filter, and is one stored block.
        let row: Vec<u8> = [0].into_iter().chain((0..width).map(|x| shade(x, y))).collect();
        data.push(u8::from(y + 1 == height));
        data.extend([(width + 1).to_le_bytes(), (!(width + 1)).to_le_bytes()].concat());
        data.extend(&row);
        for byte in row {
            sums.0 = (sums.0 + u32::from(byte)) % 65_521;
            sums.1 = (sums.1 + sums.0) % 65_521;
        }
    }
    data.extend((sums.1 << 16 | sums.0).to_be_bytes());
    let size = [width, height].map(|side| u32::from(side).to_be_bytes()).concat();
    let header = [&size[..], &[8, 0, 0, 0, 0]].concat();
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunk(b"IHDR", &header), chunk(b"IDAT", &data), chunk(b"IEND", &[])]
        .concat()
}

fn chunk(kind: &[u8], data: &[u8]) -> Vec<u8> {
    let shift = |crc: u32, _| if crc & 1 == 1 { crc >> 1 ^ 0xedb8_8320 } else { crc >> 1 };
    let crc = kind.iter().chain(data).fold(!0, |crc, byte| (0..8).fold(crc ^ u32::from(*byte), shift));
    [&(data.len() as u32).to_be_bytes(), kind, data, &(!crc).to_be_bytes()].concat()
}
