use crosscheck_scenarios::Result;
use crosscheck_scenarios::prelude::*;
use linfa_preprocessing::CountVectorizer;
use linfa_preprocessing::tf_idf_vectorization::TfIdfVectorizer;
use ndarray::Array1;

use super::matrix;

/// A row is a document that has each feature's word as often as its value says.
fn documents(x: &Matrix) -> Result<Array1<String>> {
    let words = |(feature, count): (usize, f64)| match count >= 0.0 && count.fract() == 0.0 {
        true => Ok(format!("word{feature} ").repeat(count as usize)),
        false => Err(format!("no document has a word {count} times").into()),
    };
    x.to_rows()
        .into_iter()
        .map(|row| row.into_iter().enumerate().map(words).collect::<Result<String>>())
        .collect()
}

register_estimator!(Estimator::transformer("linfa.CountVectorizer").tags(["integers_only"]).instance(
    "words",
    |_| {
        Adapter::transformer(
            |x, _| Ok(CountVectorizer::params().fit(&documents(x)?)?),
            |model, x| Ok(matrix(&model.transform(&documents(x)?)?.to_dense().mapv(|count| count as f64))),
        )
    }
));

register_estimator!(Estimator::transformer("linfa.TfIdfVectorizer").tags(["integers_only"]).instance(
    "smooth",
    |_| {
        Adapter::transformer(
            |x, _| Ok(TfIdfVectorizer::default().fit(&documents(x)?)?),
            |model, x| Ok(matrix(&model.transform(&documents(x)?)?.to_dense())),
        )
    }
));

register_rule!(Rule::exclude(
    "no document stands for such rows, so the library would never see them",
    |test, estimator| {
        estimator.name().ends_with("Vectorizer")
            && test.contains("::refuses_")
            && !test.ends_with("empty_fit")
    }
));
