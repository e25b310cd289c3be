//! Makes one decision of all that the cases proposed for one reference.

use std::collections::BTreeMap;
use std::path::Path;

use crosscheck::__private::review::{Proposal, Record};

pub(super) struct Pending<'a> {
    pub(super) proposal: &'a Proposal,
    pub(super) binary: &'a str,
    /// How many checks propose it.
    pub(super) cases: usize,
    /// A case that wants other content: no change can then make both pass.
    pub(super) rival: Option<&'a str>,
}

impl Pending<'_> {
    pub(super) fn is_of(&self, kind: &str) -> bool {
        self.proposal.kind.as_deref() == Some(kind)
    }
}

/// In the order of the references' paths, whatever order the cases ran in.
pub(super) fn gather(records: &[Record]) -> Vec<Pending<'_>> {
    let mut proposals: Vec<_> =
        records.iter().flat_map(|record| record.proposals.iter().map(move |it| (it, record))).collect();
    proposals.sort_by_key(|(proposal, _)| &proposal.case);
    let mut pending: BTreeMap<&Path, Pending<'_>> = BTreeMap::new();
    for (proposal, record) in proposals {
        let first = Pending { proposal, binary: &record.binary, cases: 0, rival: None };
        let item = pending.entry(&proposal.reference).or_insert(first);
        item.cases += 1;
        if !item.proposal.agrees_with(proposal) {
            item.rival.get_or_insert(&proposal.case);
        }
    }
    for (reference, case) in records.iter().flat_map(|record| &record.matched) {
        if let Some(item) = pending.get_mut(reference.as_path()) {
            item.rival.get_or_insert(case);
        }
    }
    // A tree must not delete a file that another check uses, by itself or in a tree of its own.
    let matched = records.iter().flat_map(|record| &record.matched);
    let proposed = records.iter().flat_map(|record| &record.proposals).map(|it| (&it.reference, &it.case));
    let users: BTreeMap<&Path, &String> = matched.map(|(path, case)| (path.as_path(), case)).collect();
    let changed: BTreeMap<&Path, &String> = proposed.map(|(path, case)| (path.as_path(), case)).collect();
    for item in pending.values_mut() {
        let mut deleted =
            item.proposal.edits.iter().filter(|edit| edit.new.is_none()).map(|edit| &*edit.file);
        let user =
            deleted.find_map(|file| changed.get(file).or(file.ancestors().find_map(|path| users.get(path))));
        item.rival = item.rival.or(user.map(|case| case.as_str()));
    }
    pending.into_values().collect()
}
