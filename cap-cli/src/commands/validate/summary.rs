use crate::render::{BOLD, plural, style};
use crate::status::Status;
use cap_validate::{Document, Level};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The totals over any number of files.
#[derive(Default)]
pub struct Summary {
    files: usize,
    alerts: usize,
    conforming: usize,
    /// Errors and warnings, omitted ones included.
    errors: usize,
    warnings: usize,
    by_rule: BTreeMap<(Level, &'static str), usize>,
}

impl Summary {
    pub fn of_file() -> Self {
        Self { files: 1, ..Self::default() }
    }

    pub fn of(document: &Document) -> Self {
        let reports = document.alerts();
        let count = |level| document.count(level) + reports.iter().map(|report| report.count(level)).sum::<usize>();
        let mut by_rule = BTreeMap::new();
        for finding in document.findings().iter().chain(reports.iter().flat_map(|report| report.findings())) {
            *by_rule.entry((finding.level, finding.rule)).or_default() += 1;
        }
        let conforming = reports.iter().filter(|report| report.conforms()).count();
        Self {
            files: 0,
            alerts: reports.len(),
            conforming,
            errors: count(Level::Error),
            warnings: count(Level::Warning),
            by_rule,
        }
    }

    pub fn add(&mut self, other: Self) {
        self.files += other.files;
        self.alerts += other.alerts;
        self.conforming += other.conforming;
        self.errors += other.errors;
        self.warnings += other.warnings;
        other.by_rule.into_iter().for_each(|(rule, count)| *self.by_rule.entry(rule).or_default() += count);
    }

    pub fn status(&self, deny_warnings: bool) -> Status {
        if self.errors > 0 || (deny_warnings && self.warnings > 0) { Status::BadInput } else { Status::Fine }
    }

    pub fn render(&self, schema_only: bool) -> String {
        if self.files == 0 {
            return String::new();
        }
        let mut rules: Vec<_> = self.by_rule.iter().collect();
        rules.sort_by_key(|((level, id), count)| (Reverse(*level), Reverse(**count), *id));
        let table: String = rules
            .iter()
            .map(|((level, id), count)| format!("{count:>7}  {0}{level:<7}{0:#}  {id}\n", style(*level)))
            .collect();
        let verdict = match (schema_only, self.conforming) {
            (true, _) => "schema-valid",
            (false, 1) => "conforms",
            (false, _) => "conform",
        };
        format!(
            "{table}{BOLD}{} of {} {verdict}{BOLD:#} ({}, {}, {})\n",
            self.conforming,
            plural(self.alerts, "alert"),
            plural(self.files, "file"),
            plural(self.errors, "error"),
            plural(self.warnings, "warning"),
        )
    }
}
