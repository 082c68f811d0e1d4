//! The report for a person at a terminal.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::attention::{self, Attention, Linked, RingEntry};
use super::layout::TextLayout;
use super::names::DisplayNames;
use super::nouns::Nouns;
use super::terminal::{counted, percent};
use super::{
    Document, Explanation, FlagKind, Location, Notice, NoticeKind, Pair, PassReason, Reason, Recurring, Report,
    TextStyle, WidespreadText, division, file_context, gaps, omissions, side_by_side, summary,
};

/// How many members of a group, or holders of a text, are named.
const NAMES_SHOWN: usize = 4;
/// More widespread texts than this are a class's phrases from its reading, which would bury the rest.
const WIDESPREAD_SHOWN: usize = 3;

const WEAK_EVIDENCE: &str = "rare words in the same order, which is weaker evidence than shared sentences";

pub(super) fn write(report: &Report, style: TextStyle, out: &mut dyn Write) -> io::Result<()> {
    let nouns = Nouns::of(report);
    let mut writer = Writer { report, nouns, names: DisplayNames::new(report), page: TextLayout { style, out } };
    writer.page.paragraph(&summary::counts(report), 0)?;
    writer.division()?;
    writer.notices()?;
    writer.not_checked()?;
    writer.standing_out()?;
    writer.page.section("Before you judge", "note", summary::cautions(report))?;
    writer.explained()?;
    writer.passages()?;
    file_context::text::write_same_files(report, &writer.names, &mut writer.page)?;
    writer.held_texts(&format!("Widespread text; if it is {}, give it with --base", nouns.base), &report.widespread)?;
    writer.held_texts(
        "Supplied material, which is not evidence: data, program output, starter code or the task's wording",
        &report.supplied,
    )?;
    writer.common()?;
    writer.flags()?;
    omissions::write(report, &writer.names, &mut writer.page)
}

struct Writer<'a, 'o> {
    report: &'a Report,
    nouns: Nouns,
    names: DisplayNames<'a>,
    page: TextLayout<'o>,
}

impl Writer<'_, '_> {
    fn division(&mut self) -> io::Result<()> {
        if self.report.is_pair {
            return Ok(());
        }
        let (sentence, all) = (division::describe(self.report), division::submissions(self.report));
        if !self.page.style.submissions {
            return self
                .page
                .paragraph(&format!("{sentence} Use --list to see them, or --by to group the files differently."), 0);
        }
        self.page.paragraph(&sentence, 0)?;
        let entry = |(name, files): &(&str, Vec<&str>)| {
            let inside = |path: &&str| path.strip_prefix(name).unwrap_or(path).trim_start_matches('/').to_owned();
            (self.names.submission(name).to_owned(), files.iter().map(inside).collect())
        };
        let style = TextStyle { rows: usize::MAX, ..self.page.style };
        let title = format!("Each {}, with its files", self.nouns.submission);
        TextLayout { style, out: self.page.out }.section_with_details(&title, "", all.iter().map(entry).collect())
    }

    fn notices(&mut self) -> io::Result<()> {
        let notices = self.report.notices.iter().filter(|notice| notice.kind != NoticeKind::NothingCompared);
        let (notes, warnings): (Vec<_>, Vec<_>) = notices.partition(|notice| notice.kind == NoticeKind::AbsentMember);
        self.page.section("WARNING", "warning", warnings.into_iter().map(Notice::text).collect())?;
        self.page.section("Note", "note", notes.into_iter().map(Notice::text).collect())
    }

    fn not_checked(&mut self) -> io::Result<()> {
        let unchanged = &self.report.unchanged;
        let unread = self.report.not_checked().filter(|submission| !unchanged.contains(&submission.name));
        let names = unread.map(|submission| self.names.submission(&submission.name).into()).collect();
        self.page.section("NOT CHECKED: too short, or nothing in them was readable", self.nouns.submission, names)?;
        let names = unchanged.iter().map(|name| self.names.submission(name).into()).collect();
        self.page.section("Handed in the starter unchanged", "submission", names)
    }

    fn standing_out(&mut self) -> io::Result<()> {
        let all: Vec<&Pair> = self.report.pairs.iter().collect();
        let Attention { pairs, rings, groups } = Attention::new(self.report, &all);
        let (reworded, plain): (Vec<&Pair>, Vec<&Pair>) =
            pairs.iter().map(|&number| all[number]).partition(|pair| pair.reworded);
        self.page.table(&plain, &self.names)?;
        if !reworded.is_empty() {
            let has_summary = reworded.iter().any(|pair| pair.reasons.contains(&Reason::PossibleSummary));
            let title = if has_summary { "Reworded, or possibly summarized" } else { "Reworded" };
            self.page.heading(&format!("{title}: {WEAK_EVIDENCE}"))?;
            self.page.table(&reworded, &self.names)?;
        }

        let recurring = self.report.recurring.iter().map(|Recurring { a, b, exercises }| {
            let (count, all) = (exercises.len(), self.report.exercises.len());
            format!("{a} and {b}, in {count} of {all}: {}", self.some_names(exercises, self.page.style.rows))
        });
        self.page.section("The same two stand out in several exercises", "pair", recurring.collect())?;

        let identical = summary::identical_sets(self.report).map(|set| {
            format!("{} identical: {}", set.members.len(), self.some_names(&set.members, self.page.style.rows))
        });
        self.page.section(&format!("The same text in many {}s", self.nouns.submission), "text", identical.collect())?;
        let entries = rings.iter().map(|ring| self.describe_ring(ring)).collect();
        let title = if self.report.is_class { "Many who stand out together" } else { "Many that stand out together" };
        self.page.section_with_details(title, "set", entries)?;

        let is_more_than_a_ring =
            |group: &&Linked| group.members.len() > 2 && !rings.iter().any(|ring| ring.includes_all(&group.members));
        let describe = |group: &Linked| {
            format!("{} linked: {}", group.members.len(), self.some_names(&group.members, NAMES_SHOWN))
        };
        let groups = groups.iter().filter(is_more_than_a_ring).map(describe).collect();
        self.page.section("Groups", "group", groups)?;
        self.page.section("Documents that match several others", "document", self.stitched())
    }

    /// A line that names the members, then one for the quotation and one for each of the closest pairs.
    fn describe_ring(&self, ring: &RingEntry) -> (String, Vec<String>) {
        let pairs = || ring.pairs.iter().map(|&number| &self.report.pairs[number]);
        let is_weak = pairs().all(|pair| pair.reworded);
        let members = format!(
            "{}{}, in {} scoring {}: {}",
            counted(ring.members.len(), self.nouns.submission),
            if is_weak { " that have only rare words in common, which is weaker evidence" } else { "" },
            counted(ring.pairs.len(), "pair"),
            range(pairs().map(|pair| pair.score)),
            self.some_names(&ring.members, self.page.style.rows)
        );
        let mut details: Vec<String> = ring.quote.iter().cloned().collect();
        for (rank, &number) in ring.closest.iter().enumerate() {
            let pair = &self.report.pairs[number];
            let [a, b] = [&pair.a, &pair.b].map(|name| self.names.submission(name));
            let lead = if rank == 0 { "closest" } else { "next" };
            let summary = pair.summary.as_ref().map(|summary| format!(" ({summary})")).unwrap_or_default();
            details.push(format!("{lead}: {a} and {b}, {}{summary}", percent(pair.score)));
        }
        (members, details)
    }

    /// The documents whose coverage is well above that of their largest source, highest first. Slight matches
    /// count only with sources: in a class they are chance.
    fn stitched(&self) -> Vec<String> {
        const LEAST_ADDED: f64 = 0.1;
        let counts = |pair: &&Pair| {
            let has_source = pair.passages.iter().any(|passage| self.report.documents[passage.b.document].against);
            pair.stands_out || has_source && pair.explanation == Some(Explanation::Slight)
        };
        let counted: FxHashSet<_> = self
            .report
            .pairs
            .iter()
            .filter(counts)
            .flat_map(|Pair { a, b, .. }| [(&**a, &**b), (&**b, &**a)])
            .collect();
        let describe = |document: &Document| {
            let adding = document.sources.iter().filter(|source| source.added > 0.0);
            let sources: Vec<_> =
                adding.filter(|source| counted.contains(&(document.owner(), &*source.name))).collect();
            let total: f64 = sources.iter().map(|source| source.added).sum();
            if total < sources.first()?.coverage + LEAST_ADDED {
                return None;
            }
            let parts: Vec<_> = sources
                .iter()
                .map(|source| format!("{} {}", percent(source.added), self.names.submission(&source.name)))
                .collect();
            let (file, parts) = (self.names.file(&document.path), self.some_names(&parts, NAMES_SHOWN));
            Some((document.coverage, format!("{file}: {} in all ({parts})", percent(document.coverage))))
        };
        let essays = self.report.documents.iter().filter(|document| !document.against && document.language.is_none());
        let mut lines: Vec<_> = essays.filter_map(describe).collect();
        lines.sort_by(|(x, _), (y, _)| y.total_cmp(x));
        lines.into_iter().map(|(_, line)| line).collect()
    }

    fn explained(&mut self) -> io::Result<()> {
        let counts = attention::explained(self.report);
        let line = |(&explanation, &count): (&Explanation, &usize)| {
            let (_, words) = attention::describe(explanation);
            format!("{}: {words}", counted(count, "pair"))
        };
        if !self.page.style.explained && !self.page.style.passages {
            return self.page.section(
                "Explained; --explained lists these",
                "reason",
                counts.iter().map(line).collect(),
            );
        }
        for entry @ (&explanation, _) in &counts {
            let pairs: Vec<_> = self.report.pairs.iter().filter(|pair| pair.explanation == Some(explanation)).collect();
            self.page.heading(&format!("Explained, {}", line(entry)))?;
            self.page.table(&pairs, &self.names)?;
        }
        Ok(())
    }

    fn passages(&mut self) -> io::Result<()> {
        let style = self.page.style;
        let mut shown = self.report.pairs.iter().take(if style.passages { style.rows } else { 0 });
        shown.try_for_each(|pair| {
            side_by_side::write(self.report, &self.names, pair, style, self.page.out)?;
            gaps::write(self.report, pair, &mut self.page)
        })
    }

    /// Shows each text once, with who has it.
    fn held_texts(&mut self, title: &str, texts: &[WidespreadText]) -> io::Result<()> {
        let describe = |text: &WidespreadText| {
            let names: Vec<_> = text.holders.iter().map(|holder| &holder.name).collect();
            format!(
                "\"{}\" ({} tokens) makes up {} of each of {}: {}",
                text.excerpt,
                text.tokens,
                range(text.holders.iter().map(|holder| holder.coverage)),
                counted(text.submissions, self.nouns.submission),
                self.some_names(&names, NAMES_SHOWN)
            )
        };
        let (texts, rows) = (texts.iter().map(describe).collect(), self.page.style.rows);
        let style =
            TextStyle { rows: if rows == usize::MAX { rows } else { rows.min(WIDESPREAD_SHOWN) }, ..self.page.style };
        TextLayout { style, out: self.page.out }.section(title, "text", texts)
    }

    fn common(&mut self) -> io::Result<()> {
        let common = self.report.common.iter().map(|text| {
            let mut owners: Vec<_> =
                text.locations.iter().map(|location| self.report.documents[location.document].owner()).collect();
            owners.dedup();
            format!(
                "\"{}\" ({} tokens) in {} files: {}",
                text.excerpt,
                text.tokens,
                text.documents,
                self.some_names(&owners, NAMES_SHOWN)
            )
        });
        let title = format!("Common text, not listed pair by pair; if it is {}, give it with --base", self.nouns.base);
        self.page.section(&title, "text", common.collect())
    }

    fn flags(&mut self) -> io::Result<()> {
        let (mut lines, mut short) = (Vec::new(), Vec::new());
        for document in &self.report.documents {
            for flag in &document.flags {
                let file = self.names.file(&document.path);
                match flag.places.first() {
                    _ if flag.kind == FlagKind::TooShortToJudge => short.push(document.owner()),
                    Some(Location { page: Some(page), .. }) => {
                        lines.push(format!("{file}, page {page}: {}", flag.message))
                    }
                    Some(place) => lines.push(format!("{file}:{}: {}", place.line, flag.message)),
                    None => lines.push(format!("{file}: {}", flag.message)),
                }
            }
        }
        short.dedup();
        // A short program that stands out was judged after all, by its comments for example.
        let standing_out = summary::names_standing_out(self.report);
        short.retain(|name| !standing_out.contains(name));
        if !short.is_empty() {
            lines.push(format!(
                "{} too short to judge: {}",
                counted(short.len(), "program"),
                self.some_names(&short, NAMES_SHOWN)
            ));
        }
        lines.extend(self.short_answers());
        self.page.section("Flags", "flag", lines)
    }

    fn short_answers(&self) -> Option<String> {
        let short = self.report.passed_over.iter().find(|files| files.reason == PassReason::TooShort)?;
        let rows = self.report.submissions.iter().filter(|row| row.files.is_empty() && row.skipped.is_empty());
        let names: Vec<_> = rows.map(|row| &row.name).collect();
        let line = format!(
            "{} too short to judge",
            counted(short.count, if self.report.is_class { "answer" } else { "text" })
        );
        Some(if names.is_empty() {
            line
        } else {
            format!("{line}; there is nothing long enough to check from {}", self.some_names(&names, NAMES_SHOWN))
        })
    }

    fn some_names(&self, names: &[impl AsRef<str>], most: usize) -> String {
        let shown: Vec<_> = names.iter().take(most).map(|name| self.names.submission(name.as_ref())).collect();
        match names.len() - shown.len() {
            0 => shown.join(", "),
            more => format!("{} and {more} more", shown.join(", ")),
        }
    }
}

/// "12% to 30%", or one percentage if they are the same.
fn range(shares: impl Iterator<Item = f64> + Clone) -> String {
    let (least, most) = (percent(shares.clone().fold(1.0, f64::min)), percent(shares.fold(0.0, f64::max)));
    if least == most { least } else { format!("{least} to {most}") }
}
