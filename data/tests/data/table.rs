//! Making tables.

use crosscheck_data::{Column, Table, Type, Value};
use serde::Serialize;

#[test]
fn serde_rows_become_typed_columns() {
    #[derive(Serialize)]
    struct Size {
        width: f32,
    }
    #[derive(Serialize)]
    struct Part {
        name: &'static str,
        size: Option<Size>,
        serial: u64,
    }
    let parts = [
        Part { name: "nut", size: None, serial: 1 },
        Part { name: "bolt", size: Some(Size { width: 0.1 }), serial: u64::MAX },
    ];
    let table = Table::from_rows(&parts).unwrap();
    assert_eq!(table.to_csv(), "name,serial,size.width\nnut,1,\nbolt,18446744073709551615,0.1\n");
    assert_eq!(
        table.columns().iter().map(Column::kind).collect::<Vec<_>>(),
        [Type::String, Type::Int, Type::Real]
    );
}

#[test]
fn a_column_widens_to_hold_its_values() {
    let column = Column::new("x", [Value::Null, 1.into(), 2.5.into(), f64::NAN.into()]);
    assert_eq!((column.kind(), column.get(1), column.get(3)), (Type::Real, Value::Real(1.0), Value::Null));
    assert_eq!(Column::new("x", [Value::from(1), "a".into()]).get(0), "1");
}

#[test]
fn columns_must_fit_together() {
    let error = |columns: [Column; 2]| Table::new(columns).unwrap_err().to_string();
    assert_eq!(
        error([Column::new("a", [1, 2]), Column::new("b", [1])]),
        "column \"b\" has 1 cell, but \"a\" has 2"
    );
    assert_eq!(error([Column::new("a", [1]), Column::new("a", [1])]), "two columns are named \"a\"");
}
