//! Counts and pages for any combination of filters, without a table scan.
//!
//! Public alerts stand in the order of `sent`, and each label has one bit for each
//! of them. A million alerts make 16,000 words a label, so a filter is a short
//! run of ANDs, and the last page costs what the first does.

use std::collections::HashMap;
use std::ops::RangeInclusive;

pub const PAGE_SIZE: usize = 20;

/// `sent`, `seq` and `labels`.
pub type Listing = (i64, i64, String);

pub struct Filter {
    pub sent: RangeInclusive<i64>,
    /// An alert matches if it has at least one label of every group.
    pub label_groups: Vec<Vec<String>>,
}

pub struct Page {
    /// Newest first.
    pub seqs: Vec<i64>,
    pub count: usize,
    pub prev: Option<usize>,
    pub next: Option<usize>,
}

#[derive(Default)]
pub struct Index {
    /// `sent` and `seq`, ascending.
    order: Vec<(i64, i64)>,
    /// Words missing from the end are zero.
    labels: HashMap<String, Vec<u64>>,
}

impl Index {
    pub fn insert(&mut self, sent: i64, seq: i64, labels: &str) {
        let place = self.order.partition_point(|&other| other < (sent, seq));
        if place < self.order.len() {
            self.labels.values_mut().for_each(|bits| open_gap(bits, place));
        }
        self.order.insert(place, (sent, seq));
        for label in labels.split_whitespace() {
            let bits = self.labels.entry(label.to_owned()).or_default();
            bits.resize(bits.len().max(place / 64 + 1), 0);
            bits[place / 64] |= 1 << (place % 64);
        }
    }

    /// Pages count from 1.
    pub fn page(&self, filter: &Filter, number: usize) -> Page {
        let (first_word, matches) = self.matches(filter);
        let count = matches.iter().map(|word| word.count_ones() as usize).sum();
        let mut to_skip = number.saturating_sub(1).saturating_mul(PAGE_SIZE);
        let mut seqs = Vec::with_capacity(PAGE_SIZE);
        for (offset, mut word) in matches.into_iter().enumerate().rev() {
            if let Some(rest) = to_skip.checked_sub(word.count_ones() as usize) {
                to_skip = rest;
                continue;
            }
            while word != 0 && seqs.len() < PAGE_SIZE {
                let bit = word.ilog2() as usize;
                word ^= 1 << bit;
                match to_skip.checked_sub(1) {
                    Some(rest) => to_skip = rest,
                    None => seqs.push(self.order[(first_word + offset) * 64 + bit].1),
                }
            }
            if seqs.len() == PAGE_SIZE {
                break;
            }
        }
        let has_more = number.saturating_mul(PAGE_SIZE) < count;
        Page { seqs, count, prev: (number > 1).then(|| number - 1), next: has_more.then(|| number + 1) }
    }

    /// The matching bits, and the number of the word at which they start.
    fn matches(&self, filter: &Filter) -> (usize, Vec<u64>) {
        let start = self.order.partition_point(|(sent, _)| sent < filter.sent.start());
        let end = self.order.partition_point(|(sent, _)| sent <= filter.sent.end());
        if start >= end {
            return (0, Vec::new());
        }
        let (first_word, last_word) = (start / 64, (end - 1) / 64);
        let mut matches = vec![u64::MAX; last_word - first_word + 1];
        matches[0] &= u64::MAX << (start % 64);
        matches[last_word - first_word] &= u64::MAX >> (63 - (end - 1) % 64);
        for group in &filter.label_groups {
            let mut any = vec![0; matches.len()];
            for bits in group.iter().filter_map(|label| self.labels.get(label)?.get(first_word..)) {
                any.iter_mut().zip(bits).for_each(|(any, word)| *any |= word);
            }
            matches.iter_mut().zip(any).for_each(|(word, any)| *word &= any);
        }
        (first_word, matches)
    }
}

/// Moves the bits from `place` on up by one.
fn open_gap(bits: &mut Vec<u64>, place: usize) {
    let Some([first, rest @ ..]) = bits.get_mut(place / 64..) else { return };
    let moving = u64::MAX << (place % 64);
    let mut carry = *first >> 63;
    *first = (*first & !moving) | ((*first & moving) << 1);
    for word in rest {
        (*word, carry) = ((*word << 1) | carry, *word >> 63);
    }
    if carry != 0 {
        bits.push(carry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_plain_scan_whatever_the_order_of_arrival() {
        let mut random = fastrand::Rng::with_seed(1);
        let some_labels = |random: &mut fastrand::Rng| -> Vec<String> {
            ["a", "b", "c", "d"].iter().filter(|_| random.bool()).map(|label| label.to_string()).collect()
        };
        let mut index = Index::default();
        let mut all = Vec::new();
        for seq in 1..1500 {
            let (sent, labels) = (random.i64(0..300), some_labels(&mut random));
            index.insert(sent, seq, &labels.join(" "));
            all.push((sent, seq, labels));
            all.sort_by(|a, b| b.cmp(a));

            let label_groups = (0..random.u8(0..3)).map(|_| some_labels(&mut random)).collect();
            let filter = Filter { sent: random.i64(-50..200)..=random.i64(100..350), label_groups };
            let has_labels = |labels: &Vec<String>| {
                filter.label_groups.iter().all(|group| group.iter().any(|label| labels.contains(label)))
            };
            let matching = all.iter().filter(|(sent, _, labels)| filter.sent.contains(sent) && has_labels(labels));
            let expected: Vec<_> = matching.map(|(_, seq, _)| *seq).collect();
            let number = random.usize(1..expected.len() / PAGE_SIZE + 3);
            let page = index.page(&filter, number);
            assert_eq!(page.count, expected.len());
            assert_eq!(page.seqs, expected.chunks(PAGE_SIZE).nth(number - 1).unwrap_or_default());
            assert_eq!(page.next.is_some(), expected.chunks(PAGE_SIZE).nth(number).is_some());
        }
    }
}
