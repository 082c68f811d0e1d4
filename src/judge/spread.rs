//! How far some wording has spread, and what that says of a pair that shares it.

/// What a word counts for, by how many submissions have it: two, three, four or five. With more it counts
/// for nothing.
const WEIGHTS: [f32; 4] = [1.0, 0.5, 0.4, 0.1];
/// Text that this many have is shown as widespread.
const MANY: u8 = 5;
/// Fewer than this are no majority, however small the class. Three may well have copied from each other.
const FEWEST_IN_MAJORITY: usize = 4;
/// What more of a class than this has is taken for its assignment or template.
const CLASS_WIDE: f32 = 0.8;
/// Between a student and a source, it takes this many other students to count as one more holder. Students who
/// take from a source hardly excuse each other.
const STUDENTS_PER_HOLDER: u8 = 3;

/// How many submissions have a window. It is kept small, since one is read for each matched word.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(4))]
pub(super) struct Spread {
    /// Both counts stop far above where more would make a difference.
    students: u8,
    sources: u8,
    reach: Reach,
}

/// How much of the class the students are.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Minority,
    Majority,
    ClassWide,
}

impl Spread {
    pub fn new(students: usize, sources: usize, class: usize) -> Self {
        let reach = if students < FEWEST_IN_MAJORITY || 2 * students <= class {
            Reach::Minority
        } else if students as f32 <= CLASS_WIDE * class as f32 {
            Reach::Majority
        } else {
            Reach::ClassWide
        };
        let capped = |count: usize| count.min(100) as u8;
        Self { students: capped(students), sources: capped(sources), reach }
    }

    pub fn is_majority(self) -> bool {
        self.reach >= Reach::Majority
    }

    pub fn is_class_wide(self) -> bool {
        self.reach == Reach::ClassWide
    }

    pub fn is_widespread(self) -> bool {
        self.students >= MANY || self.is_majority()
    }

    /// Whether two students who have it are best explained by a source, and not by everyone's having it.
    pub fn points_to_source(self) -> bool {
        (1..MANY).contains(&self.sources) && !self.is_class_wide()
    }

    /// 0 to 1: how much it says of two students.
    pub fn weight_between_students(self) -> f32 {
        if self.sources > 0 { 0.0 } else { self.weight(self.students) }
    }

    /// 0 to 1: how much it says of a student and a source.
    pub fn weight_with_source(self) -> f32 {
        self.weight(1 + self.sources + self.students.saturating_sub(1) / STUDENTS_PER_HOLDER)
    }

    fn weight(self, holders: u8) -> f32 {
        if self.is_majority() {
            return 0.0;
        }
        WEIGHTS.get(holders.saturating_sub(2) as usize).copied().unwrap_or(0.0)
    }
}
