//! The scenarios of the kinds that take rows.

use crosscheck::SeededRng;

use super::real;
use super::table::{Rows, Table};
use crate::edition;
use crate::ml::kinds::{Classifier, Clusterer, MultiRegressor, OutlierDetector, Regressor, Transformer};
use crate::ml::matrix::{Layout, Matrix};
use crate::scenario::{Scenario, ScenarioRecipe};

/// A name, tags separated by spaces, and the data.
type Recipe = (&'static str, &'static str, fn(&mut SeededRng) -> Table);

const FOR_ALL: &[Recipe] = &[
    ("two_groups", "easy positive", Table::plain),
    ("three_groups", "easy positive multiclass", |rng| Table::groups(rng, &[9, 9, 9], 3)),
    ("overlapping", "negative negative_target", |rng| {
        Table::spread(rng, &[12, 12], 3, 5.0).values(|value, _| value - 4.0).targets(|target| target - 9.0)
    }),
    ("wide_data", "positive wide few_rows rank_deficient", |rng| Table::groups(rng, &[4, 4], 12)),
    ("tiny", "positive few_rows", |rng| Table::groups(rng, &[3, 3], 2)),
    ("one_feature", "easy positive one_feature", |rng| Table::groups(rng, &[12, 12], 1)),
    // 0.1 has no exact binary form, so its variance comes out near zero, on either side.
    ("constant_column", "positive constant rank_deficient", |rng| Table::plain(rng).with_column(|_| 0.1)),
    ("zero_column", "constant rank_deficient", |rng| Table::plain(rng).with_column(|_| 0.0)),
    ("duplicates", "positive ties", duplicates),
    ("ties", "positive integers ties", ties),
    ("collinear", "positive rank_deficient", |rng| Table::plain(rng).with_column(|row| 2.0 * row[0])),
    ("huge_offset", "positive offset", |rng| Table::plain(rng).values(|value, _| value + 1e8)),
    ("mixed_scales", "positive rescaled", |rng| {
        Table::plain(rng).values(|value, column| value * [1e3, 1.0, 1e-3][column])
    }),
    ("tiny_scale", "positive rescaled proportions", |rng| Table::plain(rng).values(|value, _| value * 1e-9)),
    ("proportions", "positive proportions", |rng| Table::plain(rng).values(|value, _| value / 10.0)),
    ("counts", "integers ties", counts),
    ("imbalanced", "positive", |rng| Table::groups(rng, &[27, 3], 3)),
    ("outlier", "positive", |rng| {
        let mut table = Table::plain(rng);
        table.train.x[(5, 1)] = 1e3;
        table
    }),
    ("far_queries", "positive", |rng| {
        let mut table = Table::plain(rng);
        table.query.x = table.query.x.map(|value| value * 100.0);
        table
    }),
    ("column_major", "easy positive", |rng| {
        Table::plain(rng).each(|rows| rows.x = rows.x.with_layout(Layout::ColumnMajor))
    }),
    ("missing_values", "positive missing_values", |rng| {
        Table::plain(rng).each(|rows| rows.x[(2, 1)] = f64::NAN)
    }),
    ("iris", "real easy positive multiclass ties", real::iris),
];

const FOR_CLASSIFIERS: &[Recipe] = &[
    ("odd_labels", "easy positive", |rng| Table::plain(rng).labels(&[1000, 7])),
    ("negative_labels", "easy positive negative_labels", |rng| Table::plain(rng).labels(&[-1, 1])),
    ("sorted_labels", "easy positive", |rng| {
        let mut table = Table::plain(rng);
        let mut order: Vec<usize> = (0..table.train.labels.len()).collect();
        order.sort_by_key(|row| -table.train.labels[*row]);
        table.train = table.train.select(&order);
        table
    }),
    ("lone_member", "positive multiclass", |rng| Table::groups(rng, &[12, 12, 1], 3)),
    // Groups that overlap so far that votes among three classes come out even.
    ("mixed_classes", "positive multiclass ties", |rng| {
        let [train, query] = [6, 60].map(|size| Rows::groups(rng, &[size; 3], 3, 12.0));
        Table { train, query }.values(|value, _| (value + 11.0) / 3.0)
    }),
];

const FOR_REGRESSORS: &[Recipe] = &[
    ("constant_target", "positive constant_target ties", |rng| Table::plain(rng).targets(|_| 0.1)),
    ("offset_target", "positive offset", |rng| Table::plain(rng).targets(|target| target + 1e8)),
];

pub(super) fn all() -> Vec<ScenarioRecipe> {
    let mut all = Vec::new();
    for &(name, tags, table) in FOR_ALL.iter().chain(FOR_CLASSIFIERS) {
        let recipe = Scenario::of::<dyn Classifier>(name, move |rng| table(rng).with_labels());
        all.push(recipe.tags(without(tags, &["negative_target"])));
    }
    for &(name, tags, table) in FOR_ALL.iter().chain(FOR_REGRESSORS) {
        let recipe = Scenario::of::<dyn Regressor>(name, move |rng| table(rng).with_targets());
        all.push(recipe.tags(without(tags, &["multiclass"])));
    }
    for &(name, tags, table) in FOR_ALL {
        let tags = || without(tags, &["multiclass", "negative_target"]);
        all.push(Scenario::of::<dyn Transformer>(name, move |rng| table(rng).with_labels()).tags(tags()));
        all.push(Scenario::of::<dyn Clusterer>(name, move |rng| table(rng).with_labels()).tags(tags()));
    }
    if edition::is_second() {
        for &(name, tags, table) in FOR_ALL {
            let several = Scenario::of::<dyn MultiRegressor>(name, move |rng| table(rng).with_two_targets());
            let detector = Scenario::of::<dyn OutlierDetector>(name, move |rng| table(rng).with_labels());
            all.push(several.tags(without(tags, &["multiclass"])));
            all.push(detector.tags(without(tags, &["multiclass", "negative_target"])));
        }
        all.iter_mut().for_each(|recipe| recipe.tags.extend(second_tag(recipe.name)));
    }
    all
}

/// The tag that edition 2 adds to a scenario.
fn second_tag(scenario: &str) -> Option<&'static str> {
    match scenario {
        "odd_labels" | "negative_labels" => Some("odd_labels"),
        "far_queries" => Some("far"),
        _ => None,
    }
}

fn without(tags: &'static str, unwanted: &'static [&str]) -> impl Iterator<Item = &'static str> {
    tags.split(' ').filter(|tag| !unwanted.contains(tag))
}

/// Each row three times over. One copy of one row has the other label.
fn duplicates(rng: &mut SeededRng) -> Table {
    let mut table = Table::groups(rng, &[4, 4], 3);
    table.train = table.train.select(&(0..24).map(|row| row % 8).collect::<Vec<_>>());
    table.train.labels[0] = 1 - table.train.labels[0];
    table
}

/// Two classes that mirror each other about 8 in the first feature, and queries on the mirror.
///
/// The values are small integers and the counts are powers of two, so that the ties survive rounding.
fn ties(rng: &mut SeededRng) -> Table {
    let mut other: Vec<f64> = vec![1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0];
    rng.shuffle(&mut other);
    let side = |row: usize| if row.is_multiple_of(2) { -1.0 } else { 1.0 };
    let x = Matrix::from_fn(16, 2, |row, column| match column {
        0 => 8.0 + side(row) * [0.0, 2.0, 2.0, 4.0][row / 2 % 4],
        _ => other[row / 2],
    });
    let train = Rows::new(rng, x, (0..16).map(|row| row % 2).collect());
    let x = Matrix::from_rows(&[[8.0, 1.0], [8.0, 2.0], [8.0, 3.0], [8.0, 4.0], [4.0, 2.0], [12.0, 2.0]]);
    Table { train, query: Rows::new(rng, x, vec![0, 1, 0, 1, 0, 1]) }
}

/// Small integers from 0 up. The queries are training rows, so they hold no value that is new.
fn counts(rng: &mut SeededRng) -> Table {
    let mut table = Table::plain(rng).values(|value, _| (1.5 * (value - 1.0)).floor());
    table.query = table.train.select(&[0, 1, 2, 3, 4, 5, 6, 7]);
    table
}
