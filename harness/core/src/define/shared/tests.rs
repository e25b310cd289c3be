use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::read::from_bytes;
use super::write::to_bytes;

fn copy<T: Serialize + DeserializeOwned>(value: &T) -> T {
    from_bytes(&to_bytes(value).unwrap()).unwrap()
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Metres(u16);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(Metres),
    Line(i8, char),
    Box { wide: Option<()> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Either {
    Shape(Shape),
    Number(f32),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Plain,
    Rich {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        parts: Vec<Either>,
        #[serde(flatten)]
        rest: BTreeMap<String, std::net::SocketAddr>,
    },
}

#[test]
fn each_of_serdes_forms_is_copied() {
    fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
        assert_eq!(copy(&value), value);
    }
    let shapes =
        || [Shape::Point, Shape::Circle(Metres(3)), Shape::Line(-1, 'é'), Shape::Box { wide: Some(()) }];
    check(shapes());
    let rest = BTreeMap::from([("at".to_owned(), "127.0.0.1:80".parse().unwrap())]);
    let parts = shapes().into_iter().map(Either::Shape).chain([Either::Number(0.1)]).collect();
    check([
        Tagged::Plain,
        Tagged::Rich { parts, rest },
        Tagged::Rich { parts: Vec::new(), rest: BTreeMap::new() },
    ]);
    check(serde_json::json!({"a": [1, -2, 0.5, null, "x"]}));
    check((
        std::ffi::CString::from(c"bytes"),
        std::time::Duration::from_nanos(7),
        std::path::PathBuf::from("a/b"),
    ));
}

#[test]
fn a_type_that_reads_less_than_it_wrote_is_refused() {
    let error = from_bytes::<(u8,)>(&to_bytes(&(1_u8, 2_u8)).unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "`Deserialize` leaves out a part of what `Serialize` wrote");
}

type Mixed = (BTreeMap<(i8, bool), Option<Option<String>>>, u128, i128, Vec<u8>, Result<u32, char>);

proptest! {
    #![proptest_config(test_support::seeded(128))]

    #[test]
    fn a_copy_is_exact(value in any::<Mixed>(), wide in any::<u64>(), narrow in any::<u32>()) {
        prop_assert_eq!(&copy(&value), &value);
        for wide in [wide, wide | f64::NAN.to_bits(), (-0.0_f64).to_bits()] {
            let floats = copy(&(f64::from_bits(wide), f32::from_bits(narrow)));
            prop_assert_eq!((floats.0.to_bits(), floats.1.to_bits()), (wide, narrow));
        }
    }

    #[test]
    fn bytes_that_are_cut_short_are_refused(value in any::<Mixed>(), cut in any::<prop::sample::Index>()) {
        let bytes = to_bytes(&value).unwrap();
        prop_assert!(from_bytes::<Mixed>(&bytes[..cut.index(bytes.len())]).is_err());
    }
}
