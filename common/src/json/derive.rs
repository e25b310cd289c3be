//! Implements `ToJson` and `FromJson` for plain data. A derive macro would add seconds to every user's build.

/// `json_struct!(Place { file, line })`. A field that is left out does not compile, unless the list is followed by
/// `..Default::default()`.
#[macro_export]
macro_rules! json_struct {
    ($type:ident) => {
        impl $crate::json::ToJson for $type {
            fn write_json(&self, out: &mut String) {
                out.push_str("null");
            }
        }

        impl $crate::json::FromJson for $type {
            fn from_node(_: &$crate::json::Node<'_>) -> ::std::result::Result<Self, $crate::json::ReadError> {
                Ok($type)
            }
        }
    };
    ($type:ident { $($field:ident),+ $(,)? } $(..$rest:expr)?) => {
        impl $crate::json::ToJson for $type {
            fn write_json(&self, out: &mut String) {
                $crate::json::Object::of(&[$((stringify!($field), &self.$field)),+]).write_json(out);
            }
        }

        impl $crate::json::FromJson for $type {
            fn from_node(node: &$crate::json::Node<'_>) -> ::std::result::Result<Self, $crate::json::ReadError> {
                Ok($type { $($field: node.field(stringify!($field))?,)+ $(..$rest)? })
            }
        }
    };
}

/// `json_enum!(Row { Gap, Same(line), Changed { actual, expected } })`, with each variant as its pattern.
#[macro_export]
macro_rules! json_enum {
    ($type:ident { $($variant:ident $(($($item:ident),+))? $({ $($field:ident),+ })?),+ $(,)? }) => {
        impl $crate::json::ToJson for $type {
            fn write_json(&self, out: &mut String) {
                match self {$(
                    $type::$variant $(($($item),+))? $({ $($field),+ })? => {
                        $crate::json_enum!(@write out, $variant $(($($item),+))? $({ $($field),+ })?)
                    }
                )+}
            }
        }

        impl $crate::json::FromJson for $type {
            fn from_node(node: &$crate::json::Node<'_>) -> ::std::result::Result<Self, $crate::json::ReadError> {
                let (name, _inner) = node.variant()?;
                match name {
                    $(stringify!($variant) => {
                        $(#[allow(unused_parens)]
                        let ($($item),+) = $crate::json::FromJson::from_node(_inner)?;)?
                        Ok($type::$variant $(($($item),+))? $({ $($field: _inner.field(stringify!($field))?),+ })?)
                    })+
                    _ => Err(node.unexpected(concat!("a `", stringify!($type), "`"))),
                }
            }
        }
    };
    (@write $out:ident, $variant:ident) => {
        $crate::json::push_quoted($out, stringify!($variant))
    };
    (@write $out:ident, $variant:ident($($item:ident),+)) => {
        $crate::json::Object::of(&[(stringify!($variant), &($($item),+))]).write_json($out)
    };
    (@write $out:ident, $variant:ident { $($field:ident),+ }) => {{
        let fields = $crate::json::Object::of(&[$((stringify!($field), $field)),+]);
        $crate::json::Object::of(&[(stringify!($variant), &fields)]).write_json($out)
    }};
}
