//! Textbook models that take rows. With the fault `""` they are correct.

use std::collections::BTreeSet;

use crosscheck_scenarios::{
    Adapter, Classifier, Clusterer, Estimator, Matrix, Regressor, Result, Transformer,
};

use crate::{dot, mean, squared_distance};

/// Rows with their targets and weights, which is all that these models keep.
#[derive(Clone, Default)]
struct Seen<Y> {
    rows: Vec<Vec<f64>>,
    y: Vec<Y>,
    weights: Vec<f64>,
}

impl<Y: Copy + Default + PartialEq> Seen<Y> {
    fn and(mut self, x: &Matrix, y: &[Y], weights: &[f64], fault: &str) -> Result<Seen<Y>> {
        let rows = x.to_rows();
        let is_degenerate = match fault {
            "one row" => rows.len() == 1,
            "two rows" => rows.len() == 2,
            "one class" => y.len() > 2 && y.iter().all(|other| *other == y[0]),
            "equal rows" => rows.len() > 2 && rows.iter().all(|row| *row == rows[0]),
            "rank one" => x.columns() > 1 && rows.iter().all(|row| row.iter().all(|value| *value == row[0])),
            "zeros" => x.values().iter().all(|value| *value == 0.0),
            _ => false,
        };
        assert!(!is_degenerate, "index out of bounds");
        let fits = weights.len() == rows.len() && weights.iter().sum::<f64>() > 0.0;
        if !fits && fault != "any weights" {
            return Err("each row needs a weight, and some a positive one".into());
        }
        if self.rows.first().is_some_and(|row| row.len() != x.columns()) && fault != "any batch" {
            return Err("the batch has another number of features".into());
        }
        if fault == "last batch" {
            self = Seen::default();
        }
        self.weights.extend(weights.iter().map(|weight| match fault {
            "squared weights" => weight * weight,
            "no zero weights" => weight.max(1.0),
            _ => *weight,
        }));
        self.rows.extend(rows);
        self.y.extend(y);
        Ok(self)
    }

    fn of(x: &Matrix, y: &[Y], fault: &str) -> Result<Seen<Y>> {
        Seen::default().and(x, y, &vec![1.0; x.rows()], fault)
    }

    /// The targets of the `count` nearest rows, and of any that are as near as the last.
    fn nearest(&self, to: &[f64], count: usize) -> Vec<Y> {
        let far = Vec::from_iter(self.rows.iter().map(|row| squared_distance(row, to)));
        let mut sorted = far.clone();
        let limit = *sorted.select_nth_unstable_by(count.min(far.len()) - 1, f64::total_cmp).1;
        self.y.iter().zip(far).filter(|(_, far)| *far <= limit).map(|(y, _)| *y).collect()
    }
}

/// Weighted ridge regression on standardised features.
struct Line {
    seen: Seen<f64>,
    centres: Vec<f64>,
    slopes: Vec<f64>,
    level: f64,
}

impl Line {
    fn fit(seen: Seen<f64>, penalty: f64, fault: &str) -> Line {
        let (width, total) = (seen.rows[0].len(), seen.weights.iter().sum::<f64>());
        let centred = |values: Vec<f64>| {
            let offsets = Vec::from_iter(values.iter().map(|value| value - values[0]));
            let shift = dot(&offsets, &seen.weights) / total;
            (
                values[0] + shift,
                Vec::from_iter(offsets.iter().zip(&seen.weights).map(|(v, w)| (v - shift) * w.sqrt())),
            )
        };
        let (centres, columns): (Vec<f64>, Vec<Vec<f64>>) =
            (0..width).map(|at| centred(seen.rows.iter().map(|row| row[at]).collect())).unzip();
        let coarse = |y: &f64| if fault == "coarse targets" && *y > 1e6 { f64::from(*y as f32) } else { *y };
        let (level, y) = centred(seen.y.iter().map(coarse).collect());
        let equation = |(at, own): (usize, &Vec<f64>)| {
            let mut row = Vec::from_iter(columns.iter().chain([&y]).map(|other| dot(own, other)));
            row[at] = row[at] * (1.0 + penalty) + f64::from(row[at] == 0.0);
            row
        };
        let mut system = Vec::from_iter(columns.iter().enumerate().map(equation));
        for at in 0..width {
            let pivot = Vec::from_iter(system[at].iter().map(|value| value / system[at][at]));
            for row in &mut system {
                let share = row[at];
                row.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= share * pivot);
            }
            system[at] = pivot;
        }
        let slope = |at: usize| match (fault, system[at][width]) {
            ("tenth", slope) => 0.1 * slope,
            ("half", slope) => 0.5 * slope,
            ("steep", slope) => 1.25 * slope,
            ("unsigned", slope) => slope.abs(),
            ("last feature", _) if at + 1 == width => 0.0,
            (_, slope) => slope,
        };
        Line {
            slopes: (0..width).map(slope).collect(),
            centres,
            level: level + f64::from(fault == "raised"),
            seen,
        }
    }

    fn predict(&self, x: &Matrix) -> Vec<f64> {
        let terms =
            |row: usize| (0..x.columns()).map(move |at| self.slopes[at] * (x[(row, at)] - self.centres[at]));
        (0..x.rows()).map(|row| self.level + terms(row).sum::<f64>()).collect()
    }
}

fn ridge(penalty: f64, fault: &'static str) -> Box<dyn Regressor> {
    let more = move |seen: Seen<f64>, x: &Matrix, y: &[f64], weights: &[f64]| {
        Ok(Line::fit(seen.and(x, y, weights, fault)?, penalty, fault))
    };
    let predict = move |line: &Line, x: &Matrix| {
        let mut answers = line.predict(x);
        answers.iter_mut().skip(256).filter(|_| fault == "blocks").for_each(|answer| *answer = 0.0);
        Ok(answers)
    };
    Adapter::regressor(move |x, y| more(Seen::default(), x, y, &vec![1.0; x.rows()]), predict)
        .with_weights(move |x, y, weights| {
            more(Seen::default(), x, y, weights)
                .map(|line| Line { level: line.level + f64::from(fault == "other fit"), ..line })
        })
        .with_partial_fit(move |line, x, y| {
            more(line.map(|line| line.seen).unwrap_or_default(), x, y, &vec![1.0; x.rows()])
        })
        .with_attributes(move |line| {
            let listed = |mut values: Vec<f64>| {
                values.rotate_left(usize::from(fault == "rotated attributes"));
                values
            };
            let sizes = line.slopes.iter().map(|slope| slope.abs()).collect();
            vec![("coefficients", listed(line.slopes.clone())), ("feature_importances", listed(sizes))]
        })
}

fn neighbours(count: usize, fault: &'static str) -> Box<dyn Regressor> {
    let answer = move |seen: &Seen<f64>, row: &[f64]| match mean(&seen.nearest(row, count)) {
        answer if fault == "half" => (answer + mean(&seen.y)) / 2.0,
        answer => answer,
    };
    Adapter::regressor(
        move |x, y| Seen::of(x, y, fault),
        move |seen, x| Ok(x.to_rows().iter().map(|row| answer(seen, row)).collect()),
    )
}

/// One split: the coarsest model that learns anything.
fn stump() -> Box<dyn Regressor> {
    let fit = |x: &Matrix, y: &[f64]| {
        let (level, mut best) = (mean(y), (0.0, 0, 0.0, [0.0; 2]));
        for feature in 0..x.columns() {
            let mut pairs = Vec::from_iter(x.column(feature).into_iter().zip(y.iter().map(|y| y - level)));
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut below = 0.0;
            for (count, pair) in (1..).zip(pairs.windows(2)) {
                below += pair[0].1;
                let sides = [below / f64::from(count), -below / (y.len() as f64 - f64::from(count))];
                let gain = below * (sides[0] - sides[1]);
                if pair[0].0 < pair[1].0 && gain > best.0 {
                    best = (gain, feature, (pair[0].0 + pair[1].0) / 2.0, sides);
                }
            }
        }
        Ok((best.1, best.2, best.3.map(|side| level + side)))
    };
    Adapter::regressor(fit, |(feature, split, sides), x| {
        Ok(x.column(*feature).iter().map(|value| sides[usize::from(value > split)]).collect())
    })
}

/// A classifier, given a score for each class that is in proportion to its probability.
fn scored<S: Fn(&[f64]) -> Vec<f64> + 'static>(
    fault: &'static str,
    fit: impl Fn(Seen<i64>, &[i64]) -> S + 'static,
) -> Box<dyn Classifier> {
    let power = match fault {
        "even" => 0.0,
        "timid" => 0.5,
        "bold" => 2.5,
        _ => 1.0,
    };
    let label = move |(score, classes): &(S, Vec<i64>), row: &[f64]| {
        let known = match fault {
            "two classes" => 2,
            "three classes" => 3,
            _ => classes.len(),
        };
        score(row)
            .into_iter()
            .zip(classes)
            .take(known)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |best| *best.1)
    };
    Adapter::classifier(
        move |x, y| {
            let mut classes = Vec::from_iter(BTreeSet::from_iter(y.iter().copied()));
            if fault == "first seen" {
                classes.sort_by_key(|class| y.iter().position(|label| label == class));
            }
            Ok((fit(Seen::of(x, y, fault)?, &classes), classes))
        },
        move |model, x| Ok(x.to_rows().iter().map(|row| label(model, row)).collect()),
    )
    .with_probabilities(move |(score, _), x| {
        let shares = |row: &Vec<f64>| {
            let scores = Vec::from_iter(score(row).iter().map(|score| score.powf(power)));
            Vec::from_iter(scores.iter().map(|score| score / scores.iter().sum::<f64>()))
        };
        Ok(Matrix::from_rows(&Vec::from_iter(x.to_rows().iter().map(shares))))
    })
}

/// Normal classes with one diagonal covariance.
fn gaussian(fault: &'static str) -> Box<dyn Classifier> {
    scored(fault, move |seen, classes| {
        let width = seen.rows[0].len();
        let values = |class: i64, at: usize| {
            Vec::from_iter(seen.rows.iter().zip(&seen.y).filter(|row| *row.1 == class).map(|row| row.0[at]))
        };
        let centres = Vec::from_iter(
            classes.iter().map(|class| Vec::from_iter((0..width).map(|at| mean(&values(*class, at))))),
        );
        let variance = |at: usize| {
            let squares = |(class, centre): (&i64, &Vec<f64>)| {
                values(*class, at).iter().map(|v| (v - centre[at]).powi(2)).sum::<f64>()
            };
            (classes.iter().zip(&centres).map(squares).sum::<f64>() / seen.y.len() as f64).max(1e-30)
        };
        let variances = Vec::from_iter((0..width).map(variance));
        let prior =
            |class: &i64| if fault == "no priors" { 0.0 } else { (values(*class, 0).len() as f64).ln() };
        let priors = Vec::from_iter(classes.iter().map(prior));
        move |row: &[f64]| {
            let far = |centre: &[f64]| {
                (0..width).map(|at| (row[at] - centre[at]).powi(2) / variances[at]).sum::<f64>()
            };
            let logs =
                Vec::from_iter(centres.iter().zip(&priors).map(|(centre, prior)| prior - far(centre) / 2.0));
            let best = logs.iter().copied().fold(f64::MIN, f64::max);
            logs.iter().map(|log| (log - best).exp()).collect()
        }
    })
}

fn votes(count: usize) -> Box<dyn Classifier> {
    scored("", move |seen, classes| {
        let classes = classes.to_vec();
        move |row: &[f64]| {
            let near = seen.nearest(row, count);
            classes.iter().map(|class| near.iter().filter(|label| *label == class).count() as f64).collect()
        }
    })
}

/// The class with the greatest weight.
fn heaviest(fault: &'static str) -> Box<dyn Classifier> {
    let fit = move |x: &Matrix, y: &[i64], weights: &[f64]| {
        Seen::default().and(x, y, weights, "")?;
        let total =
            |class: &i64| y.iter().zip(weights).filter(|row| row.0 == class).map(|row| row.1).sum::<f64>();
        assert!(fault != "one class" || y.iter().all(|class| total(class) > 0.0), "division by zero");
        Ok(BTreeSet::from_iter(y)
            .into_iter()
            .max_by(|a, b| total(a).total_cmp(&total(b)))
            .copied()
            .unwrap_or(0))
    };
    Adapter::classifier(move |x, y| fit(x, y, &vec![1.0; y.len()]), |class, x| Ok(vec![*class; x.rows()]))
        .with_weights(fit)
}

/// The nearer of the row that is furthest from the first, and the row that is furthest from that.
fn poles(fault: &'static str) -> Box<dyn Clusterer> {
    let fit = |x: &Matrix| {
        let rows = x.to_rows();
        let furthest = |from: &[f64]| {
            rows.iter().max_by(|a, b| squared_distance(a, from).total_cmp(&squared_distance(b, from)))
        };
        let first = furthest(&rows[0]).ok_or("there is no row")?;
        Ok([first.clone(), furthest(first).unwrap_or(first).clone()])
    };
    Adapter::clusterer(fit, move |[a, b], x| {
        let cluster = |(at, row): (usize, &Vec<f64>)| match fault {
            "strays" if at % 2 == 0 => 0,
            "one more" if at == 0 => 2,
            _ => i64::from(squared_distance(b, row) < squared_distance(a, row)),
        };
        Ok(x.to_rows().iter().enumerate().map(cluster).collect())
    })
}

fn first_feature(fault: &'static str) -> Box<dyn Transformer> {
    let value = move |value: f64| if fault == "folded" { (value - 5.0).abs() } else { value };
    Adapter::transformer(
        |_, _| Ok(()),
        move |(), x| {
            Ok(Matrix::from_fn(x.rows(), 1 + usize::from(fault == "one more"), |row, _| value(x[(row, 0)])))
        },
    )
}

pub(crate) fn all(fault: &'static str) -> Vec<Estimator> {
    let line_per_target = move |x: &Matrix, y: &Matrix| -> Result<Vec<Line>> {
        let targets = (0..y.columns()).map(|at| if fault == "first target" { 0 } else { at });
        let targets = targets.take(if fault == "three targets" { 3 } else { usize::MAX });
        targets.map(|at| Ok(Line::fit(Seen::of(x, &y.column(at), fault)?, 1e-7, fault))).collect()
    };
    let sign = if fault == "usual is greater" { -1.0 } else { 1.0 };
    vec![
        Estimator::regressor("Ridge")
            .tags(["incremental", "coefficients", "importances"])
            .tags((fault != "untagged").then_some("weighted"))
            .instance("faint", move |_| ridge(1e-7, fault))
            .instance("firm", move |_| ridge(0.2, fault))
            .into(),
        Estimator::regressor("Neighbours")
            .instance("one", move |_| neighbours(1, fault))
            .instance("five", move |_| neighbours(5, fault))
            .into(),
        Estimator::regressor("Stump").tags(["order_dependent"]).instance("one", |_| stump()).into(),
        Estimator::classifier("Gaussian")
            .tags(["multiclass", "probabilities"])
            .instance("pooled", move |_| gaussian(fault))
            .into(),
        Estimator::classifier("Votes")
            .tags(["multiclass", "probabilities"])
            .instance("one", |_| votes(1))
            .instance("nine", |_| votes(9))
            .into(),
        Estimator::classifier("Heaviest")
            .tags(["poor_score", "weighted", "order_dependent"])
            .instance("one", move |_| heaviest(fault))
            .into(),
        Estimator::clusterer("Poles").instance("two", move |_| poles(fault)).output_size("two", 2).into(),
        Estimator::transformer("First")
            .instance("one", move |_| first_feature(fault))
            .output_size("one", 1)
            .into(),
        Estimator::multi_regressor("Lines")
            .instance("faint", move |_| {
                Adapter::multi_regressor(line_per_target, |lines, x| {
                    let columns = Vec::from_iter(lines.iter().map(|line| line.predict(x)));
                    Ok(Matrix::from_fn(x.rows(), columns.len(), |row, column| columns[column][row]))
                })
            })
            .into(),
        Estimator::outlier_detector("FromCentre")
            .instance("plain", move |_| {
                Adapter::outlier_detector(
                    |x| Ok(Vec::from_iter((0..x.columns()).map(|at| mean(&x.column(at))))),
                    move |centre, x| {
                        Ok(x.to_rows().iter().map(|row| sign * squared_distance(row, centre)).collect())
                    },
                )
            })
            .into(),
    ]
}
