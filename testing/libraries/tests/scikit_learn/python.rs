//! An estimator that lives in a Python process. Each worker starts one, which ends with it.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex};

use crosscheck::fixture;
use crosscheck_scenarios::{Attributes, Layout, Matrix, Result, unimplemented};
use crosscheck_scenarios::{Classifier, Clusterer, MultiRegressor, OutlierDetector, Regressor, Transformer};
use serde_json::{Value as Json, from_value, json};

/// Names a Python that has the packages of `requirements.txt`.
const VARIABLE: &str = "SCIKIT_LEARN_PYTHON";

struct Python {
    process: Child,
    replies: BufReader<ChildStdout>,
}

static PYTHON: LazyLock<Mutex<Python>> = LazyLock::new(|| {
    let mut process = Command::new(std::env::var_os(VARIABLE).expect(VARIABLE))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scikit_learn/serve.py"))
        .envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("SCIKIT_LEARN_PYTHON names a program");
    let replies = BufReader::new(process.stdout.take().expect("a pipe"));
    let mut python = Python { process, replies };
    assert_eq!(python.reply(), "1.9.1", "the version of scikit-learn: see requirements.txt");
    Mutex::new(python)
});

/// A worker that holds a `once` fixture keeps its children. Any other would start Python again for each case.
#[fixture(once)]
pub(crate) fn python() {
    // `.ci/run` sets the second variable, so that these tests cannot be left out there.
    if [VARIABLE, "REQUIRE_ALL_TESTS"].iter().all(|name| std::env::var_os(name).is_none()) {
        crosscheck::skip!("needs scikit-learn: set {VARIABLE}, or use testing/libraries/run");
    }
    LazyLock::force(&PYTHON);
}

/// The models that Python may forget, which the next call tells it.
static DROPPED: Mutex<Vec<u64>> = Mutex::new(Vec::new());

impl Python {
    fn reply(&mut self) -> Json {
        let mut line = String::new();
        self.replies.read_line(&mut line).expect("a reply");
        line.parse().expect("Python has ended; is scikit-learn installed?")
    }
}

pub(crate) struct Model {
    handle: u64,
    recipe: Json,
    /// The tags of its instance, which say what methods and what precision it has.
    tags: Vec<&'static str>,
}

impl Drop for Model {
    fn drop(&mut self) {
        DROPPED.lock().expect("no panic").push(self.handle);
    }
}

fn floats(values: &[f64], shape: &[usize], order: &str, precision: &str) -> Json {
    let bits = Vec::from_iter(values.iter().map(|value| value.to_bits()));
    json!({ "bits": bits, "shape": shape, "order": order, "type": precision })
}

fn vector(values: &[f64]) -> Json {
    floats(values, &[values.len()], "C", "float64")
}

fn values(array: &Json) -> Result<Vec<f64>> {
    Ok(from_value::<Vec<u64>>(array["bits"].clone())?.into_iter().map(f64::from_bits).collect())
}

impl Model {
    /// `path` is below `sklearn`, such as `linear_model.Ridge`.
    pub(crate) fn new(path: &str, parameters: &Json, tags: &[&'static str], seed: u64) -> Box<Model> {
        static HANDLES: AtomicU64 = AtomicU64::new(0);
        let recipe = json!({ "path": path, "parameters": parameters, "seed": seed });
        Box::new(Model { handle: HANDLES.fetch_add(1, Ordering::Relaxed), recipe, tags: tags.to_vec() })
    }

    fn call(&self, method: &str, arguments: Json) -> Result<Json> {
        let dropped = std::mem::take(&mut *DROPPED.lock().expect("no panic"));
        let Model { handle, recipe, .. } = self;
        let request = json!({ "handle": handle, "recipe": recipe, "method": method, "arguments": arguments, "dropped": dropped });
        let mut reply = {
            let mut python = PYTHON.lock().expect("Python is running");
            python
                .process
                .stdin
                .as_mut()
                .expect("a pipe")
                .write_all(format!("{request}\n").as_bytes())
                .expect("a request");
            python.reply()
        };
        match (reply["error"].as_str(), reply["panic"].as_str()) {
            (Some(error), _) => Err(error.into()),
            (_, Some(panic)) => panic!("{panic}"),
            _ => Ok(reply["answer"].take()),
        }
    }

    fn needs(&self, tag: &str) -> Result<()> {
        if self.tags.contains(&tag) { Ok(()) } else { unimplemented() }
    }

    fn rows(&self, x: &Matrix) -> Json {
        let order = if x.layout() == Layout::ColumnMajor { "F" } else { "C" };
        let precision = if self.tags.contains(&"single_precision") { "float32" } else { "float64" };
        floats(x.values(), &[x.rows(), x.columns()], order, precision)
    }

    fn ask(&self, method: &str, x: &Matrix) -> Result<Matrix> {
        let array = self.call(method, json!({ "X": self.rows(x) }))?;
        let shape: Vec<usize> = from_value(array["shape"].clone())?;
        Ok(Matrix::new(shape[0], shape.get(1).copied().unwrap_or(1), Layout::RowMajor, values(&array)?))
    }

    fn labels(&self, x: &Matrix) -> Result<Vec<i64>> {
        Ok(self.ask("predict", x)?.values().iter().map(|label| *label as i64).collect())
    }

    fn probabilities(&self, x: &Matrix) -> Result<Matrix> {
        self.needs("probabilities").and_then(|()| self.ask("predict_proba", x))
    }
}

macro_rules! stored {
    () => {
        fn attributes(&self) -> Result<Attributes> {
            const NAMES: [(&str, &str); 4] = [
                ("coefficients", "coef_"),
                ("feature_importances", "feature_importances_"),
                ("explained_variance", "explained_variance_"),
                ("centres", "cluster_centers_"),
            ];
            let all = self.call("attributes", json!(NAMES.map(|name| name.1)))?;
            NAMES
                .iter()
                .filter_map(|(ours, theirs)| Some(values(all.get(theirs)?).map(|v| (*ours, v))))
                .collect()
        }

        fn save(&self) -> Result<Vec<u8>> {
            Ok(from_value(self.call("save", Json::Null)?)?)
        }

        fn load(&mut self, bytes: &[u8]) -> Result<()> {
            self.call("load", json!(bytes)).map(drop)
        }
    };
}

macro_rules! fits {
    ($target:ty, $encode:expr) => {
        fn fit(&mut self, x: &Matrix, y: &[$target]) -> Result<()> {
            self.call("fit", json!({ "X": self.rows(x), "y": $encode(y) })).map(drop)
        }

        fn fit_weighted(&mut self, x: &Matrix, y: &[$target], weights: &[f64]) -> Result<()> {
            self.needs("weighted")?;
            self.call("fit", json!({ "X": self.rows(x), "y": $encode(y), "sample_weight": vector(weights) })).map(drop)
        }
    };
}

impl Classifier for Model {
    stored!();
    fits!(i64, <[i64]>::to_vec);

    fn partial_fit(&mut self, x: &Matrix, y: &[i64]) -> Result<()> {
        self.needs("incremental")?;
        let classes = BTreeSet::from_iter(y);
        self.call("partial_fit", json!({ "X": self.rows(x), "y": y, "classes": classes })).map(drop)
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        self.labels(x)
    }

    fn predict_probabilities(&self, x: &Matrix) -> Result<Matrix> {
        self.probabilities(x)
    }
}

impl Regressor for Model {
    stored!();
    fits!(f64, vector);

    fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        Ok(self.ask("predict", x)?.column(0))
    }
}

impl Transformer for Model {
    stored!();
    fits!(i64, <[i64]>::to_vec);

    fn partial_fit(&mut self, x: &Matrix, _: &[i64]) -> Result<()> {
        self.needs("incremental")?;
        self.call("partial_fit", json!({ "X": self.rows(x) })).map(drop)
    }

    fn transform(&self, x: &Matrix) -> Result<Matrix> {
        self.ask("transform", x)
    }

    fn inverse_transform(&self, x: &Matrix) -> Result<Matrix> {
        self.needs("inverse").and_then(|()| self.ask("inverse_transform", x))
    }
}

impl Clusterer for Model {
    stored!();

    fn fit(&mut self, x: &Matrix) -> Result<()> {
        self.call("fit", json!({ "X": self.rows(x) })).map(drop)
    }

    fn predict(&self, x: &Matrix) -> Result<Vec<i64>> {
        self.labels(x)
    }

    fn predict_probabilities(&self, x: &Matrix) -> Result<Matrix> {
        self.probabilities(x)
    }
}

impl MultiRegressor for Model {
    stored!();

    fn fit(&mut self, x: &Matrix, y: &Matrix) -> Result<()> {
        self.call("fit", json!({ "X": self.rows(x), "y": self.rows(y) })).map(drop)
    }

    fn predict(&self, x: &Matrix) -> Result<Matrix> {
        self.ask("predict", x)
    }
}

impl OutlierDetector for Model {
    stored!();

    fn fit(&mut self, x: &Matrix) -> Result<()> {
        self.call("fit", json!({ "X": self.rows(x) })).map(drop)
    }

    /// scikit-learn gives usual rows the greater score.
    fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        Ok(self.ask("score_samples", x)?.values().iter().map(|score| -score).collect())
    }
}
