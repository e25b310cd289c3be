//! A kind with its type erased, so that one registry holds them all.

use std::any::{Any, TypeId};

use crate::error::{CallError, Result};
use crate::tag::Tag;
use crate::value::{Args, Value};

#[derive(Clone, Copy)]
pub(crate) struct AnyKind {
    pub(crate) id: TypeId,
    pub(crate) name: &'static str,
    pub(crate) tags: &'static [Tag],
    pub(crate) default_methods: &'static [&'static str],
    pub(crate) find_method: fn(&str) -> Result<usize, CallError>,
    pub(crate) call: fn(&mut dyn Any, usize, &Args) -> Result<Value>,
}

impl AnyKind {
    pub(crate) fn is<K: ?Sized + 'static>(&self) -> bool {
        self.id == TypeId::of::<K>()
    }
}

impl PartialEq for AnyKind {
    fn eq(&self, other: &AnyKind) -> bool {
        self.id == other.id
    }
}
