//! The signatures and trait implementations of the items in `crosscheck_scenarios`.

mod check_struct {
    fn new(
        name: &'static str,
        property: &'static str,
        body: impl Fn(
            &mut crosscheck_scenarios::Instance,
            &crosscheck_scenarios::Scenario,
        ) -> crosscheck_scenarios::Result<()>
        + Send
        + Sync
        + 'static,
    ) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::new(name, property, body)
    }
    fn in_tier(
        this: crosscheck_scenarios::Check,
        tier: crosscheck_scenarios::Tier,
    ) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::in_tier(this, tier)
    }
    fn kind<K: crosscheck_scenarios::Kind + ?Sized>(
        this: crosscheck_scenarios::Check,
    ) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::kind::<K>(this)
    }
    fn needs(this: crosscheck_scenarios::Check, tag: &'static str) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::needs(this, tag)
    }
    fn unless(this: crosscheck_scenarios::Check, tag: &'static str) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::unless(this, tag)
    }
    fn on(this: crosscheck_scenarios::Check, tag: &'static str) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::on(this, tag)
    }
    fn not_on(this: crosscheck_scenarios::Check, tag: &'static str) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::not_on(this, tag)
    }
    fn when(
        this: crosscheck_scenarios::Check,
        accepts: impl Fn(&crosscheck_scenarios::Estimator, &crosscheck_scenarios::ScenarioRecipe) -> bool
        + Send
        + Sync
        + 'static,
    ) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::when(this, accepts)
    }
    fn once(this: crosscheck_scenarios::Check) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::once(this)
    }
    fn on_inapplicable(this: crosscheck_scenarios::Check) -> crosscheck_scenarios::Check {
        crosscheck_scenarios::Check::on_inapplicable(this)
    }
    fn name(this: &crosscheck_scenarios::Check) -> &'static str {
        crosscheck_scenarios::Check::name(this)
    }
    fn property(this: &crosscheck_scenarios::Check) -> &'static str {
        crosscheck_scenarios::Check::property(this)
    }
    fn tier(this: &crosscheck_scenarios::Check) -> crosscheck_scenarios::Tier {
        crosscheck_scenarios::Check::tier(this)
    }
    fn scenarios(
        this: &crosscheck_scenarios::Check,
        estimator: &crosscheck_scenarios::Estimator,
    ) -> Vec<&'static crosscheck_scenarios::ScenarioRecipe> {
        crosscheck_scenarios::Check::scenarios(this, estimator)
    }
    fn run(
        this: &crosscheck_scenarios::Check,
        instance: &mut crosscheck_scenarios::Instance,
        scenario: &crosscheck_scenarios::Scenario,
    ) -> crosscheck_scenarios::Result<(), crosscheck_scenarios::Violation> {
        crosscheck_scenarios::Check::run(this, instance, scenario)
    }
    implements!(crosscheck_scenarios::Check: Clone, Send, Sync, Unpin);
}

mod tier_enum {
    fn variants(it: crosscheck_scenarios::Tier) -> crosscheck_scenarios::Tier {
        match it {
            crosscheck_scenarios::Tier::Declaration => crosscheck_scenarios::Tier::Declaration,
            crosscheck_scenarios::Tier::ValidInput => crosscheck_scenarios::Tier::ValidInput,
            crosscheck_scenarios::Tier::InvalidInput => crosscheck_scenarios::Tier::InvalidInput,
            other => other,
        }
    }
    implements!(crosscheck_scenarios::Tier: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod violation_struct {
    fn evidence(this: &crosscheck_scenarios::Violation) -> &str {
        crosscheck_scenarios::Violation::evidence(this)
    }
    implements!(crosscheck_scenarios::Violation: Clone, Eq, PartialEq, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod call_error_enum {
    fn variants(it: crosscheck_scenarios::CallError) -> crosscheck_scenarios::CallError {
        match it {
            crosscheck_scenarios::CallError::Refused { method, message, .. } => {
                let method: String = method;
                let message: String = message;
                unimplemented!()
            }
            crosscheck_scenarios::CallError::Panicked { method, message, .. } => {
                let method: String = method;
                let message: String = message;
                unimplemented!()
            }
            crosscheck_scenarios::CallError::Unimplemented { method, .. } => {
                let method: String = method;
                unimplemented!()
            }
            crosscheck_scenarios::CallError::Misuse(v0) => {
                let v0: String = v0;
                crosscheck_scenarios::CallError::Misuse(v0)
            }
            other => other,
        }
    }
    implements!(crosscheck_scenarios::CallError: Clone, Eq, PartialEq, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn result_alias<T, E>(it: *mut crosscheck_scenarios::Result<T, E>) -> *mut Result<T, E> {
    it
}
fn unimplemented<T>() -> crosscheck_scenarios::Result<T> {
    crosscheck_scenarios::unimplemented::<T>()
}
mod estimator_struct {
    fn of<K: crosscheck_scenarios::Kind + ?Sized>(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<K> {
        crosscheck_scenarios::Estimator::of::<K>(name)
    }
    fn name(this: &crosscheck_scenarios::Estimator) -> &'static str {
        crosscheck_scenarios::Estimator::name(this)
    }
    fn kind(this: &crosscheck_scenarios::Estimator) -> &'static str {
        crosscheck_scenarios::Estimator::kind(this)
    }
    fn is<K: crosscheck_scenarios::Kind + ?Sized>(this: &crosscheck_scenarios::Estimator) -> bool {
        crosscheck_scenarios::Estimator::is::<K>(this)
    }
    fn tags(this: &crosscheck_scenarios::Estimator) -> &[&'static str] {
        crosscheck_scenarios::Estimator::tags(this)
    }
    fn has(this: &crosscheck_scenarios::Estimator, tag: &str) -> bool {
        crosscheck_scenarios::Estimator::has(this, tag)
    }
    fn tolerance(this: &crosscheck_scenarios::Estimator) -> f64 {
        crosscheck_scenarios::Estimator::tolerance(this)
    }
    fn instances(this: &crosscheck_scenarios::Estimator, seed: u64) -> Vec<crosscheck_scenarios::Instance> {
        crosscheck_scenarios::Estimator::instances(this, seed)
    }
    fn classifier(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<dyn crosscheck_scenarios::Classifier> {
        crosscheck_scenarios::Estimator::classifier(name)
    }
    fn regressor(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<dyn crosscheck_scenarios::Regressor> {
        crosscheck_scenarios::Estimator::regressor(name)
    }
    fn transformer(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<dyn crosscheck_scenarios::Transformer> {
        crosscheck_scenarios::Estimator::transformer(name)
    }
    fn clusterer(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<dyn crosscheck_scenarios::Clusterer> {
        crosscheck_scenarios::Estimator::clusterer(name)
    }
    fn forecaster(
        name: &'static str,
    ) -> crosscheck_scenarios::EstimatorBuilder<dyn crosscheck_scenarios::Forecaster> {
        crosscheck_scenarios::Estimator::forecaster(name)
    }
    implements!(crosscheck_scenarios::Estimator: Clone, Send, Sync, Unpin, std::fmt::Debug);
    fn traits_14<K: ?Sized>(
        it: Box<crosscheck_scenarios::Estimator>,
    ) -> Box<impl From<crosscheck_scenarios::EstimatorBuilder<K>> + ?Sized> {
        it
    }
}

mod estimator_builder_struct {
    fn tags<K: crosscheck_scenarios::Kind + ?Sized>(
        this: crosscheck_scenarios::EstimatorBuilder<K>,
        tags: impl IntoIterator<Item = &'static str>,
    ) -> crosscheck_scenarios::EstimatorBuilder<K> {
        <crosscheck_scenarios::EstimatorBuilder<K>>::tags(this, tags)
    }
    fn tolerance<K: crosscheck_scenarios::Kind + ?Sized>(
        this: crosscheck_scenarios::EstimatorBuilder<K>,
        tolerance: f64,
    ) -> crosscheck_scenarios::EstimatorBuilder<K> {
        <crosscheck_scenarios::EstimatorBuilder<K>>::tolerance(this, tolerance)
    }
    fn instance<K: crosscheck_scenarios::Kind + ?Sized>(
        this: crosscheck_scenarios::EstimatorBuilder<K>,
        name: impl Into<String>,
        build: impl Fn(u64) -> Box<K> + Send + Sync + 'static,
    ) -> crosscheck_scenarios::EstimatorBuilder<K> {
        <crosscheck_scenarios::EstimatorBuilder<K>>::instance(this, name, build)
    }
    fn tagged_instance<K: crosscheck_scenarios::Kind + ?Sized>(
        this: crosscheck_scenarios::EstimatorBuilder<K>,
        name: impl Into<String>,
        tags: impl IntoIterator<Item = &'static str>,
        build: impl Fn(u64) -> Box<K> + Send + Sync + 'static,
    ) -> crosscheck_scenarios::EstimatorBuilder<K> {
        <crosscheck_scenarios::EstimatorBuilder<K>>::tagged_instance(this, name, tags, build)
    }
    fn traits_4<K>(
        it: Box<crosscheck_scenarios::EstimatorBuilder<K>>,
    ) -> Box<impl Send + Sync + Unpin + ?Sized>
    where
        K: ?Sized,
    {
        it
    }
}

mod instance_struct {
    fn name(this: &crosscheck_scenarios::Instance) -> &str {
        crosscheck_scenarios::Instance::name(this)
    }
    fn estimator(this: &crosscheck_scenarios::Instance) -> &crosscheck_scenarios::Estimator {
        crosscheck_scenarios::Instance::estimator(this)
    }
    fn seed(this: &crosscheck_scenarios::Instance) -> u64 {
        crosscheck_scenarios::Instance::seed(this)
    }
    fn fresh(this: &crosscheck_scenarios::Instance) -> crosscheck_scenarios::Instance {
        crosscheck_scenarios::Instance::fresh(this)
    }
    fn reseeded(this: &crosscheck_scenarios::Instance, seed: u64) -> crosscheck_scenarios::Instance {
        crosscheck_scenarios::Instance::reseeded(this, seed)
    }
    fn model<K: crosscheck_scenarios::Kind + ?Sized>(
        this: &mut crosscheck_scenarios::Instance,
    ) -> Option<&mut K> {
        crosscheck_scenarios::Instance::model::<K>(this)
    }
    fn call(
        this: &mut crosscheck_scenarios::Instance,
        method: &str,
        args: &crosscheck_scenarios::Args,
    ) -> Result<crosscheck_scenarios::Value, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Instance::call(this, method, args)
    }
    implements!(crosscheck_scenarios::Instance: Unpin, std::fmt::Debug);
}

mod kind_trait {
    fn look_up<'a, This: crosscheck_scenarios::Kind + ?Sized>(
        key: &'a str,
        estimator: &crosscheck_scenarios::Estimator,
    ) -> &'a str {
        <This as crosscheck_scenarios::Kind>::look_up(key, estimator)
    }
    struct Least;
    impl crosscheck_scenarios::Kind for Least {
        const NAME: &'static str = "";
        const METHODS: &'static [crosscheck_scenarios::Method<Self>] = &[];
    }
    struct Most;
    impl crosscheck_scenarios::Kind for Most {
        const NAME: &'static str = "";
        const METHODS: &'static [crosscheck_scenarios::Method<Self>] = &[];
        const TAGS: &'static [crosscheck_scenarios::Tag] = &[];
        const DEFAULT_METHODS: &'static [&'static str] = &[];
        fn look_up<'a>(_: &'a str, _: &crosscheck_scenarios::Estimator) -> &'a str {
            unimplemented!()
        }
    }
    implements!(dyn crosscheck_scenarios::Classifier: crosscheck_scenarios::Kind);
    implements!(dyn crosscheck_scenarios::Regressor: crosscheck_scenarios::Kind);
    implements!(dyn crosscheck_scenarios::Transformer: crosscheck_scenarios::Kind);
    implements!(dyn crosscheck_scenarios::Clusterer: crosscheck_scenarios::Kind);
    implements!(dyn crosscheck_scenarios::Forecaster: crosscheck_scenarios::Kind);
}

fn method_alias<K>(
    it: *mut crosscheck_scenarios::Method<K>,
) -> *mut (
    &'static str,
    fn(&mut K, &crosscheck_scenarios::Args) -> crosscheck_scenarios::Result<crosscheck_scenarios::Value>,
) {
    it
}
mod adapter_struct {
    fn classifier<M: 'static>(
        fit: impl Fn(&crosscheck_scenarios::Matrix, &[i64]) -> crosscheck_scenarios::Result<M> + 'static,
        predict: impl Fn(&M, &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, i64, Vec<i64>>> {
        <crosscheck_scenarios::Adapter<M, i64, Vec<i64>>>::classifier(fit, predict)
    }
    fn regressor<M: 'static>(
        fit: impl Fn(&crosscheck_scenarios::Matrix, &[f64]) -> crosscheck_scenarios::Result<M> + 'static,
        predict: impl Fn(&M, &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<f64>> + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, f64, Vec<f64>>> {
        <crosscheck_scenarios::Adapter<M, f64, Vec<f64>>>::regressor(fit, predict)
    }
    fn transformer<M: 'static>(
        fit: impl Fn(&crosscheck_scenarios::Matrix, &[i64]) -> crosscheck_scenarios::Result<M> + 'static,
        transform: impl Fn(
            &M,
            &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix>
        + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>> {
        <crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>>::transformer(fit, transform)
    }
    fn with_inverse<M: 'static>(
        this: Box<crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>>,
        inverse: impl Fn(
            &M,
            &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix>
        + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>> {
        <crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>>::with_inverse(this, inverse)
    }
    fn clusterer<M: 'static>(
        fit: impl Fn(&crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<M> + 'static,
        predict: impl Fn(&M, &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, (), Vec<i64>>> {
        <crosscheck_scenarios::Adapter<M, (), Vec<i64>>>::clusterer(fit, predict)
    }
    fn transductive_clusterer(
        cluster: impl Fn(&crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<(crosscheck_scenarios::Matrix, Vec<i64>), (), Vec<i64>>> {
        <crosscheck_scenarios::Adapter<(crosscheck_scenarios::Matrix, Vec<i64>), (), Vec<i64>>>::transductive_clusterer(cluster)
    }
    fn transductive_transformer(
        embed: impl Fn(
            &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix>
        + 'static,
    ) -> Box<
        crosscheck_scenarios::Adapter<
            (crosscheck_scenarios::Matrix, crosscheck_scenarios::Matrix),
            i64,
            crosscheck_scenarios::Matrix,
        >,
    > {
        <crosscheck_scenarios::Adapter<
            (crosscheck_scenarios::Matrix, crosscheck_scenarios::Matrix),
            i64,
            crosscheck_scenarios::Matrix,
        >>::transductive_transformer(embed)
    }
    fn with_probabilities<M: 'static, Y>(
        this: Box<crosscheck_scenarios::Adapter<M, Y, Vec<i64>>>,
        probabilities: impl Fn(
            &M,
            &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix>
        + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, Y, Vec<i64>>> {
        <crosscheck_scenarios::Adapter<M, Y, Vec<i64>>>::with_probabilities(this, probabilities)
    }
    fn with_attributes<M: 'static, Y, Out>(
        this: Box<crosscheck_scenarios::Adapter<M, Y, Out>>,
        attributes: impl Fn(&M) -> crosscheck_scenarios::Attributes + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, Y, Out>> {
        <crosscheck_scenarios::Adapter<M, Y, Out>>::with_attributes(this, attributes)
    }
    fn with_storage<M: 'static, Y, Out>(
        this: Box<crosscheck_scenarios::Adapter<M, Y, Out>>,
        save: impl Fn(&M) -> crosscheck_scenarios::Result<Vec<u8>> + 'static,
        load: impl Fn(&[u8]) -> crosscheck_scenarios::Result<M> + 'static,
    ) -> Box<crosscheck_scenarios::Adapter<M, Y, Out>> {
        <crosscheck_scenarios::Adapter<M, Y, Out>>::with_storage(this, save, load)
    }
    fn traits_10<M, Y, Out>(it: Box<crosscheck_scenarios::Adapter<M, Y, Out>>) -> Box<impl Unpin + ?Sized>
    where
        M: Unpin,
    {
        it
    }
    fn traits_11<M: 'static>(
        it: Box<crosscheck_scenarios::Adapter<M, i64, Vec<i64>>>,
    ) -> Box<impl crosscheck_scenarios::Classifier + ?Sized> {
        it
    }
    fn traits_12<M: 'static>(
        it: Box<crosscheck_scenarios::Adapter<M, f64, Vec<f64>>>,
    ) -> Box<impl crosscheck_scenarios::Regressor + ?Sized> {
        it
    }
    fn traits_13<M: 'static>(
        it: Box<crosscheck_scenarios::Adapter<M, i64, crosscheck_scenarios::Matrix>>,
    ) -> Box<impl crosscheck_scenarios::Transformer + ?Sized> {
        it
    }
    fn traits_14<M: 'static>(
        it: Box<crosscheck_scenarios::Adapter<M, (), Vec<i64>>>,
    ) -> Box<impl crosscheck_scenarios::Clusterer + ?Sized> {
        it
    }
}

fn keep<T>(value: T) -> &'static T {
    crosscheck_scenarios::keep::<T>(value)
}
fn attributes_alias(it: *mut crosscheck_scenarios::Attributes) -> *mut Vec<(&'static str, Vec<f64>)> {
    it
}
mod classifier_trait {
    fn fit<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &mut This,
        x: &crosscheck_scenarios::Matrix,
        y: &[i64],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Classifier>::fit(this, x, y)
    }
    fn predict<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<Vec<i64>> {
        <This as crosscheck_scenarios::Classifier>::predict(this, x)
    }
    fn predict_probabilities<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
        <This as crosscheck_scenarios::Classifier>::predict_probabilities(this, x)
    }
    fn attributes<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
        <This as crosscheck_scenarios::Classifier>::attributes(this)
    }
    fn save<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<u8>> {
        <This as crosscheck_scenarios::Classifier>::save(this)
    }
    fn load<This: crosscheck_scenarios::Classifier + ?Sized>(
        this: &mut This,
        bytes: &[u8],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Classifier>::load(this, bytes)
    }
    struct Least;
    impl crosscheck_scenarios::Classifier for Least {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[i64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_scenarios::Classifier for Most {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[i64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> {
            unimplemented!()
        }
        fn predict_probabilities(
            &self,
            _: &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
            unimplemented!()
        }
        fn attributes(&self) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
            unimplemented!()
        }
        fn save(&self) -> crosscheck_scenarios::Result<Vec<u8>> {
            unimplemented!()
        }
        fn load(&mut self, _: &[u8]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_scenarios::Classifier) {}
}

mod clusterer_trait {
    fn fit<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &mut This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Clusterer>::fit(this, x)
    }
    fn predict<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<Vec<i64>> {
        <This as crosscheck_scenarios::Clusterer>::predict(this, x)
    }
    fn predict_probabilities<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
        <This as crosscheck_scenarios::Clusterer>::predict_probabilities(this, x)
    }
    fn attributes<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
        <This as crosscheck_scenarios::Clusterer>::attributes(this)
    }
    fn save<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<u8>> {
        <This as crosscheck_scenarios::Clusterer>::save(this)
    }
    fn load<This: crosscheck_scenarios::Clusterer + ?Sized>(
        this: &mut This,
        bytes: &[u8],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Clusterer>::load(this, bytes)
    }
    struct Least;
    impl crosscheck_scenarios::Clusterer for Least {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_scenarios::Clusterer for Most {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<i64>> {
            unimplemented!()
        }
        fn predict_probabilities(
            &self,
            _: &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
            unimplemented!()
        }
        fn attributes(&self) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
            unimplemented!()
        }
        fn save(&self) -> crosscheck_scenarios::Result<Vec<u8>> {
            unimplemented!()
        }
        fn load(&mut self, _: &[u8]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_scenarios::Clusterer) {}
}

mod forecaster_trait {
    fn fit<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &mut This,
        history: &crosscheck_scenarios::History<'_>,
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Forecaster>::fit(this, history)
    }
    fn predict<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &This,
        horizon: &crosscheck_scenarios::Horizon<'_>,
    ) -> crosscheck_scenarios::Result<Vec<f64>> {
        <This as crosscheck_scenarios::Forecaster>::predict(this, horizon)
    }
    fn predict_interval<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &This,
        horizon: &crosscheck_scenarios::Horizon<'_>,
        level: f64,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Interval> {
        <This as crosscheck_scenarios::Forecaster>::predict_interval(this, horizon, level)
    }
    fn predict_in_sample<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<f64>> {
        <This as crosscheck_scenarios::Forecaster>::predict_in_sample(this)
    }
    fn update<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &mut This,
        history: &crosscheck_scenarios::History<'_>,
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Forecaster>::update(this, history)
    }
    fn attributes<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
        <This as crosscheck_scenarios::Forecaster>::attributes(this)
    }
    fn save<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<u8>> {
        <This as crosscheck_scenarios::Forecaster>::save(this)
    }
    fn load<This: crosscheck_scenarios::Forecaster + ?Sized>(
        this: &mut This,
        bytes: &[u8],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Forecaster>::load(this, bytes)
    }
    struct Least;
    impl crosscheck_scenarios::Forecaster for Least {
        fn fit(&mut self, _: &crosscheck_scenarios::History<'_>) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Horizon<'_>) -> crosscheck_scenarios::Result<Vec<f64>> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_scenarios::Forecaster for Most {
        fn fit(&mut self, _: &crosscheck_scenarios::History<'_>) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Horizon<'_>) -> crosscheck_scenarios::Result<Vec<f64>> {
            unimplemented!()
        }
        fn predict_interval(
            &self,
            _: &crosscheck_scenarios::Horizon<'_>,
            _: f64,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Interval> {
            unimplemented!()
        }
        fn predict_in_sample(&self) -> crosscheck_scenarios::Result<Vec<f64>> {
            unimplemented!()
        }
        fn update(&mut self, _: &crosscheck_scenarios::History<'_>) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn attributes(&self) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
            unimplemented!()
        }
        fn save(&self) -> crosscheck_scenarios::Result<Vec<u8>> {
            unimplemented!()
        }
        fn load(&mut self, _: &[u8]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_scenarios::Forecaster) {}
}

mod history_struct {
    fn field_y<'a>(it: crosscheck_scenarios::History<'a>) -> &'a [f64] {
        it.y
    }
    fn field_x<'a>(it: crosscheck_scenarios::History<'a>) -> Option<&'a crosscheck_scenarios::Matrix> {
        it.x
    }
    fn field_period<'a>(it: crosscheck_scenarios::History<'a>) -> usize {
        it.period
    }
    fn field_horizon<'a>(it: crosscheck_scenarios::History<'a>) -> Option<usize> {
        it.horizon
    }
    fn new(y: &[f64]) -> crosscheck_scenarios::History<'_> {
        <crosscheck_scenarios::History<'_>>::new(y)
    }
    fn traits_5<'a>(
        it: Box<crosscheck_scenarios::History<'a>>,
    ) -> Box<
        impl Clone
        + Copy
        + Send
        + Sync
        + Unpin
        + std::fmt::Debug
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + ?Sized,
    > {
        it
    }
}

mod horizon_struct {
    fn field_steps<'a>(it: crosscheck_scenarios::Horizon<'a>) -> usize {
        it.steps
    }
    fn field_x<'a>(it: crosscheck_scenarios::Horizon<'a>) -> Option<&'a crosscheck_scenarios::Matrix> {
        it.x
    }
    fn new<'a>(steps: usize) -> crosscheck_scenarios::Horizon<'a> {
        <crosscheck_scenarios::Horizon<'a>>::new(steps)
    }
    fn traits_3<'a>(
        it: Box<crosscheck_scenarios::Horizon<'a>>,
    ) -> Box<
        impl Clone
        + Copy
        + Send
        + Sync
        + Unpin
        + std::fmt::Debug
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + ?Sized,
    > {
        it
    }
}

mod interval_struct {
    fn field_lower(it: crosscheck_scenarios::Interval) -> Vec<f64> {
        it.lower
    }
    fn field_upper(it: crosscheck_scenarios::Interval) -> Vec<f64> {
        it.upper
    }
    fn new(lower: Vec<f64>, upper: Vec<f64>) -> crosscheck_scenarios::Interval {
        crosscheck_scenarios::Interval::new(lower, upper)
    }
    implements!(crosscheck_scenarios::Interval: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

const NOISE: i64 = crosscheck_scenarios::NOISE;
mod regressor_trait {
    fn fit<This: crosscheck_scenarios::Regressor + ?Sized>(
        this: &mut This,
        x: &crosscheck_scenarios::Matrix,
        y: &[f64],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Regressor>::fit(this, x, y)
    }
    fn predict<This: crosscheck_scenarios::Regressor + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<Vec<f64>> {
        <This as crosscheck_scenarios::Regressor>::predict(this, x)
    }
    fn attributes<This: crosscheck_scenarios::Regressor + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
        <This as crosscheck_scenarios::Regressor>::attributes(this)
    }
    fn save<This: crosscheck_scenarios::Regressor + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<u8>> {
        <This as crosscheck_scenarios::Regressor>::save(this)
    }
    fn load<This: crosscheck_scenarios::Regressor + ?Sized>(
        this: &mut This,
        bytes: &[u8],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Regressor>::load(this, bytes)
    }
    struct Least;
    impl crosscheck_scenarios::Regressor for Least {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[f64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<f64>> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_scenarios::Regressor for Most {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[f64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn predict(&self, _: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Result<Vec<f64>> {
            unimplemented!()
        }
        fn attributes(&self) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
            unimplemented!()
        }
        fn save(&self) -> crosscheck_scenarios::Result<Vec<u8>> {
            unimplemented!()
        }
        fn load(&mut self, _: &[u8]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_scenarios::Regressor) {}
}

mod transformer_trait {
    fn fit<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &mut This,
        x: &crosscheck_scenarios::Matrix,
        y: &[i64],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Transformer>::fit(this, x, y)
    }
    fn transform<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
        <This as crosscheck_scenarios::Transformer>::transform(this, x)
    }
    fn inverse_transform<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &This,
        x: &crosscheck_scenarios::Matrix,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
        <This as crosscheck_scenarios::Transformer>::inverse_transform(this, x)
    }
    fn attributes<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
        <This as crosscheck_scenarios::Transformer>::attributes(this)
    }
    fn save<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &This,
    ) -> crosscheck_scenarios::Result<Vec<u8>> {
        <This as crosscheck_scenarios::Transformer>::save(this)
    }
    fn load<This: crosscheck_scenarios::Transformer + ?Sized>(
        this: &mut This,
        bytes: &[u8],
    ) -> crosscheck_scenarios::Result<()> {
        <This as crosscheck_scenarios::Transformer>::load(this, bytes)
    }
    struct Least;
    impl crosscheck_scenarios::Transformer for Least {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[i64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn transform(
            &self,
            _: &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_scenarios::Transformer for Most {
        fn fit(&mut self, _: &crosscheck_scenarios::Matrix, _: &[i64]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
        fn transform(
            &self,
            _: &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
            unimplemented!()
        }
        fn inverse_transform(
            &self,
            _: &crosscheck_scenarios::Matrix,
        ) -> crosscheck_scenarios::Result<crosscheck_scenarios::Matrix> {
            unimplemented!()
        }
        fn attributes(&self) -> crosscheck_scenarios::Result<crosscheck_scenarios::Attributes> {
            unimplemented!()
        }
        fn save(&self) -> crosscheck_scenarios::Result<Vec<u8>> {
            unimplemented!()
        }
        fn load(&mut self, _: &[u8]) -> crosscheck_scenarios::Result<()> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_scenarios::Transformer) {}
}

mod layout_enum {
    fn variants(it: crosscheck_scenarios::Layout) -> crosscheck_scenarios::Layout {
        match it {
            crosscheck_scenarios::Layout::RowMajor => crosscheck_scenarios::Layout::RowMajor,
            crosscheck_scenarios::Layout::ColumnMajor => crosscheck_scenarios::Layout::ColumnMajor,
            other => other,
        }
    }
    implements!(crosscheck_scenarios::Layout: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod matrix_struct {
    fn new(
        rows: usize,
        columns: usize,
        layout: crosscheck_scenarios::Layout,
        values: Vec<f64>,
    ) -> crosscheck_scenarios::Matrix {
        crosscheck_scenarios::Matrix::new(rows, columns, layout, values)
    }
    fn from_fn(
        rows: usize,
        columns: usize,
        value: impl FnMut(usize, usize) -> f64,
    ) -> crosscheck_scenarios::Matrix {
        crosscheck_scenarios::Matrix::from_fn(rows, columns, value)
    }
    fn from_rows(rows: &[impl AsRef<[f64]>]) -> crosscheck_scenarios::Matrix {
        crosscheck_scenarios::Matrix::from_rows(rows)
    }
    fn from_column(values: Vec<f64>) -> crosscheck_scenarios::Matrix {
        crosscheck_scenarios::Matrix::from_column(values)
    }
    fn rows(this: &crosscheck_scenarios::Matrix) -> usize {
        crosscheck_scenarios::Matrix::rows(this)
    }
    fn columns(this: &crosscheck_scenarios::Matrix) -> usize {
        crosscheck_scenarios::Matrix::columns(this)
    }
    fn layout(this: &crosscheck_scenarios::Matrix) -> crosscheck_scenarios::Layout {
        crosscheck_scenarios::Matrix::layout(this)
    }
    fn values(this: &crosscheck_scenarios::Matrix) -> &[f64] {
        crosscheck_scenarios::Matrix::values(this)
    }
    fn row(this: &crosscheck_scenarios::Matrix, row: usize) -> Vec<f64> {
        crosscheck_scenarios::Matrix::row(this, row)
    }
    fn column(this: &crosscheck_scenarios::Matrix, column: usize) -> Vec<f64> {
        crosscheck_scenarios::Matrix::column(this, column)
    }
    fn to_rows(this: &crosscheck_scenarios::Matrix) -> Vec<Vec<f64>> {
        crosscheck_scenarios::Matrix::to_rows(this)
    }
    fn with_layout(
        this: &crosscheck_scenarios::Matrix,
        layout: crosscheck_scenarios::Layout,
    ) -> crosscheck_scenarios::Matrix {
        crosscheck_scenarios::Matrix::with_layout(this, layout)
    }
    implements!(crosscheck_scenarios::Matrix: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::ops::Index<(usize, usize), Output = f64>, std::ops::IndexMut<(usize, usize)>, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn checks() -> &'static [crosscheck_scenarios::Check] {
    crosscheck_scenarios::checks()
}
fn estimators() -> &'static [crosscheck_scenarios::Estimator] {
    crosscheck_scenarios::estimators()
}
fn scenarios() -> &'static [crosscheck_scenarios::ScenarioRecipe] {
    crosscheck_scenarios::scenarios()
}
mod pairing_struct {
    fn field_test<'a>(it: crosscheck_scenarios::Pairing<'a>) -> &'a str {
        it.test
    }
    fn field_estimator<'a>(it: crosscheck_scenarios::Pairing<'a>) -> &'a crosscheck_scenarios::Estimator {
        it.estimator
    }
    fn field_instance<'a>(it: crosscheck_scenarios::Pairing<'a>) -> &'a str {
        it.instance
    }
    fn field_scenario<'a>(it: crosscheck_scenarios::Pairing<'a>) -> &'a crosscheck_scenarios::ScenarioRecipe {
        it.scenario
    }
    fn traits_4<'a>(it: Box<crosscheck_scenarios::Pairing<'a>>) -> Box<impl Send + Sync + Unpin + ?Sized> {
        it
    }
}

mod rule_struct {
    fn exclude_estimator(name: &'static str, reason: &'static str) -> crosscheck_scenarios::Rule {
        crosscheck_scenarios::Rule::exclude_estimator(name, reason)
    }
    fn exclude(
        reason: &'static str,
        matches: impl Fn(&str, &crosscheck_scenarios::Estimator) -> bool + Send + Sync + 'static,
    ) -> crosscheck_scenarios::Rule {
        crosscheck_scenarios::Rule::exclude(reason, matches)
    }
    fn mark(
        marker: &'static str,
        matches: impl Fn(&crosscheck_scenarios::Pairing<'_>) -> bool + Send + Sync + 'static,
    ) -> crosscheck_scenarios::Rule {
        crosscheck_scenarios::Rule::mark(marker, matches)
    }
    implements!(crosscheck_scenarios::Rule: Clone, Send, Sync, Unpin);
}

mod scenario_struct {
    fn of<K: crosscheck_scenarios::Kind + ?Sized>(
        name: &'static str,
        data: impl Fn(&mut crosscheck::SeededRng) -> crosscheck_scenarios::ArgSets + Send + Sync + 'static,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::Scenario::of::<K>(name, data)
    }
    fn name(this: &crosscheck_scenarios::Scenario) -> &'static str {
        crosscheck_scenarios::Scenario::name(this)
    }
    fn has(this: &crosscheck_scenarios::Scenario, tag: &str) -> bool {
        crosscheck_scenarios::Scenario::has(this, tag)
    }
    fn is_applicable(
        this: &crosscheck_scenarios::Scenario,
        estimator: &crosscheck_scenarios::Estimator,
    ) -> bool {
        crosscheck_scenarios::Scenario::is_applicable(this, estimator)
    }
    fn args<'this>(
        this: &'this crosscheck_scenarios::Scenario,
        key: &str,
        estimator: &crosscheck_scenarios::Estimator,
    ) -> Result<&'this crosscheck_scenarios::Args, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Scenario::args(this, key, estimator)
    }
    fn methods<'a>(
        this: &crosscheck_scenarios::Scenario,
        methods: impl IntoIterator<Item = &'a str>,
    ) -> crosscheck_scenarios::Scenario {
        crosscheck_scenarios::Scenario::methods(this, methods)
    }
    fn keys<'a>(
        this: &crosscheck_scenarios::Scenario,
        keys: impl IntoIterator<Item = &'a str>,
    ) -> crosscheck_scenarios::Scenario {
        crosscheck_scenarios::Scenario::keys(this, keys)
    }
    fn run(
        this: &crosscheck_scenarios::Scenario,
        instance: &mut crosscheck_scenarios::Instance,
    ) -> Result<crosscheck_scenarios::Outputs, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Scenario::run(this, instance)
    }
    implements!(crosscheck_scenarios::Scenario: Clone, Send, Sync, Unpin, std::fmt::Debug);
}

mod scenario_recipe_struct {
    fn tags(
        this: crosscheck_scenarios::ScenarioRecipe,
        tags: impl IntoIterator<Item = &'static str>,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::ScenarioRecipe::tags(this, tags)
    }
    fn methods<'a>(
        this: crosscheck_scenarios::ScenarioRecipe,
        methods: impl IntoIterator<Item = &'a str>,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::ScenarioRecipe::methods(this, methods)
    }
    fn keys<'a>(
        this: crosscheck_scenarios::ScenarioRecipe,
        keys: impl IntoIterator<Item = &'a str>,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::ScenarioRecipe::keys(this, keys)
    }
    fn look_up(
        this: crosscheck_scenarios::ScenarioRecipe,
        look_up: for<'a> fn(&'a str, &crosscheck_scenarios::Estimator) -> &'a str,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::ScenarioRecipe::look_up(this, look_up)
    }
    fn applies_to(
        this: crosscheck_scenarios::ScenarioRecipe,
        applies: impl Fn(&crosscheck_scenarios::Estimator) -> bool + Send + Sync + 'static,
    ) -> crosscheck_scenarios::ScenarioRecipe {
        crosscheck_scenarios::ScenarioRecipe::applies_to(this, applies)
    }
    fn name(this: &crosscheck_scenarios::ScenarioRecipe) -> &'static str {
        crosscheck_scenarios::ScenarioRecipe::name(this)
    }
    fn kind(this: &crosscheck_scenarios::ScenarioRecipe) -> &'static str {
        crosscheck_scenarios::ScenarioRecipe::kind(this)
    }
    fn has(this: &crosscheck_scenarios::ScenarioRecipe, tag: &str) -> bool {
        crosscheck_scenarios::ScenarioRecipe::has(this, tag)
    }
    fn is_applicable(
        this: &crosscheck_scenarios::ScenarioRecipe,
        estimator: &crosscheck_scenarios::Estimator,
    ) -> bool {
        crosscheck_scenarios::ScenarioRecipe::is_applicable(this, estimator)
    }
    fn build(this: &crosscheck_scenarios::ScenarioRecipe, seed: u64) -> crosscheck_scenarios::Scenario {
        crosscheck_scenarios::ScenarioRecipe::build(this, seed)
    }
    implements!(crosscheck_scenarios::ScenarioRecipe: Clone, Send, Sync, Unpin);
}

mod tag_struct {
    const fn estimator(name: &'static str) -> crosscheck_scenarios::Tag {
        crosscheck_scenarios::Tag::estimator(name)
    }
    const fn scenario(name: &'static str) -> crosscheck_scenarios::Tag {
        crosscheck_scenarios::Tag::scenario(name)
    }
    const fn ability(name: &'static str) -> crosscheck_scenarios::Tag {
        crosscheck_scenarios::Tag::ability(name)
    }
    const fn needs(this: crosscheck_scenarios::Tag, scenario_tag: &'static str) -> crosscheck_scenarios::Tag {
        crosscheck_scenarios::Tag::needs(this, scenario_tag)
    }
    const fn refuses(
        this: crosscheck_scenarios::Tag,
        scenario_tag: &'static str,
    ) -> crosscheck_scenarios::Tag {
        crosscheck_scenarios::Tag::refuses(this, scenario_tag)
    }
    implements!(crosscheck_scenarios::Tag: Clone, Copy, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod arg_sets_struct {
    fn new() -> crosscheck_scenarios::ArgSets {
        crosscheck_scenarios::ArgSets::new()
    }
    fn with(
        this: crosscheck_scenarios::ArgSets,
        key: &'static str,
        args: crosscheck_scenarios::Args,
    ) -> crosscheck_scenarios::ArgSets {
        crosscheck_scenarios::ArgSets::with(this, key, args)
    }
    implements!(crosscheck_scenarios::ArgSets: Clone, Default, PartialEq, Send, Sync, Unpin, std::fmt::Debug);
}

mod args_struct {
    fn new() -> crosscheck_scenarios::Args {
        crosscheck_scenarios::Args::new()
    }
    fn with<T: std::any::Any + std::fmt::Debug + PartialEq + Send + Sync>(
        this: crosscheck_scenarios::Args,
        name: &'static str,
        value: T,
    ) -> crosscheck_scenarios::Args {
        crosscheck_scenarios::Args::with::<T>(this, name, value)
    }
    fn without(this: crosscheck_scenarios::Args, name: &str) -> crosscheck_scenarios::Args {
        crosscheck_scenarios::Args::without(this, name)
    }
    fn get<'this, T: std::any::Any>(
        this: &'this crosscheck_scenarios::Args,
        name: &str,
    ) -> Result<&'this T, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Args::get::<T>(this, name)
    }
    fn optional<'this, T: std::any::Any>(
        this: &'this crosscheck_scenarios::Args,
        name: &str,
    ) -> Result<Option<&'this T>, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Args::optional::<T>(this, name)
    }
    implements!(crosscheck_scenarios::Args: Clone, Default, PartialEq, Send, Sync, Unpin, std::fmt::Debug);
}

mod outputs_struct {
    fn last<T: std::any::Any>(
        this: &crosscheck_scenarios::Outputs,
    ) -> Result<&T, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Outputs::last::<T>(this)
    }
    fn get<T: std::any::Any>(
        this: &crosscheck_scenarios::Outputs,
        call: usize,
    ) -> Result<&T, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Outputs::get::<T>(this, call)
    }
    fn all(this: &crosscheck_scenarios::Outputs) -> &[crosscheck_scenarios::Value] {
        crosscheck_scenarios::Outputs::all(this)
    }
    implements!(crosscheck_scenarios::Outputs: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug);
}

mod value_struct {
    fn new<T: std::any::Any + std::fmt::Debug + PartialEq + Send + Sync>(
        value: T,
    ) -> crosscheck_scenarios::Value {
        crosscheck_scenarios::Value::new::<T>(value)
    }
    fn get<T: std::any::Any>(
        this: &crosscheck_scenarios::Value,
    ) -> Result<&T, crosscheck_scenarios::CallError> {
        crosscheck_scenarios::Value::get::<T>(this)
    }
    implements!(crosscheck_scenarios::Value: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug);
}
