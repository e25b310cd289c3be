//! Arrays in NumPy's files: reads and writes them, and says where they differ.

mod error;
mod floats;
mod header;
pub(crate) mod npy;
pub(crate) mod npz;
pub(crate) mod picture;
pub(crate) mod stored;
pub(crate) mod txt;
