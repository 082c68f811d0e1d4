//! Decides from their names which files and folders to pass over.

use std::sync::{Arc, LazyLock};

use globset::{Glob, GlobSet, GlobSetBuilder};

use super::bundle::has_bundle_name;
use super::{PassReason, Role, TrackedFiles};
use crate::{Error, Settings};

/// Names that an operating system or an editor leaves beside people's documents.
const SYSTEM_NAMES: [&str; 6] =
    ["Thumbs.db", "desktop.ini", "__MACOSX", "$RECYCLE.BIN", "System Volume Information", "Icon\r"];

/// The `include` and `exclude` globs, together with the built-in rules for hidden and generated files.
#[derive(Clone, Debug, Default)]
pub(crate) struct PathFilter {
    include: GlobSet,
    exclude: GlobSet,
    pub passes_over_project_files: bool,
    pub tracked: Tracked,
}

/// The folders that git tracks. Those are someone's work even if they are hidden, or are named like build output.
#[derive(Clone, Debug, Default)]
pub(crate) enum Tracked {
    #[default]
    Nothing,
    Listed(Arc<TrackedFiles>),
    Everything,
}

impl Tracked {
    fn has_own_folder(&self, path: &str) -> bool {
        /// People commit these too, but do not write them.
        const COMMITTED_TOOLS: [&str; 3] = [".yarn", ".idea", ".mvn"];
        let name = super::file_name(path);
        let may_be_work =
            matches!(name, "build" | "target" | "obj") || name.starts_with('.') && !COMMITTED_TOOLS.contains(&name);
        may_be_work
            && match self {
                Self::Nothing => false,
                Self::Listed(files) => files.tracks_folder(path.as_ref()),
                Self::Everything => true,
            }
    }
}

impl PathFilter {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let (include, exclude) = (compile("include", &settings.include)?, compile("exclude", &settings.exclude)?);
        Ok(Self { include, exclude, ..Self::default() })
    }

    /// The filter for one role. The user's globs select among the work, and never leave out base text.
    pub fn for_role(&self, role: Role) -> &Self {
        static EVERYTHING: LazyLock<PathFilter> = LazyLock::new(PathFilter::default);
        if role == Role::Base { &EVERYTHING } else { self }
    }

    /// Applies [`Self::reject`] to a file and to each folder on its path after the first `root` bytes. Also returns the
    /// path of the first one that is rejected.
    pub fn reject_below(&self, path: &str, root: usize) -> Option<(PassReason, String)> {
        let ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]).filter(|&end| end > root);
        for end in ends {
            let is_folder = end < path.len();
            let reason = path.get(root..end).and_then(|relative| self.reject(&path[..end], relative, is_folder));
            if let Some(reason) = reason {
                return Some((reason, path[..end].into()));
            }
        }
        None
    }

    /// Why to pass over an entry, if there is a reason. `name` is its whole path and `relative` the
    /// part below the argument that led to it, which is empty for the argument itself.
    pub fn reject(&self, name: &str, relative: &str, is_folder: bool) -> Option<PassReason> {
        let last = super::file_name(name);
        let matches =
            |globs: &GlobSet| [last, relative, name].iter().any(|path| !path.is_empty() && globs.is_match(path));
        let is_tool_output =
            is_generated(last, is_folder) || self.passes_over_project_files && is_project_file(last, is_folder);
        let is_wanted = relative.is_empty() || is_folder && self.tracked.has_own_folder(name);
        if !is_wanted && is_hidden(last) {
            Some(PassReason::Hidden)
        } else if !is_wanted && is_tool_output && !matches(&self.include) {
            Some(PassReason::Generated)
        } else if matches(&self.exclude)
            || !(is_folder || has_bundle_name(last) || self.include.is_empty() || matches(&self.include))
        {
            Some(PassReason::Excluded)
        } else {
            None
        }
    }
}

fn is_generated(name: &str, is_folder: bool) -> bool {
    const FOLDERS: &[&str] = &[
        "node_modules", "bower_components", "vendor", "venv", "site-packages", "__pycache__", "build", "dist",
        "target", "obj", "Pods", "DerivedData",
    ];
    const ENDINGS: &[&str] = &[
        ".min.js", ".min.css", ".js.map", ".class", ".pyc", ".o", ".obj", ".jar", ".lock", "-lock.json", "-lock.yaml",
        "go.sum",
    ];
    match is_folder {
        true => FOLDERS.contains(&name) || name.starts_with("cmake-build-"),
        false => ENDINGS.iter().any(|ending| name.ends_with(ending)),
    }
}

/// What an IDE or a build tool writes for a new project, alike for everyone who uses it.
fn is_project_file(name: &str, is_folder: bool) -> bool {
    const FOLDERS: &[&str] = &["nbproject", "gradle", "cmakefiles"];
    const FOLDER_ENDINGS: &[&str] = &[".xcodeproj", ".xcworkspace", ".xcassets", ".egg-info"];
    const NAMES: &[&str] = &[
        "pom.xml", "build.xml", "mvnw", "mvnw.cmd", "gradlew", "gradlew.bat", "gradle.properties", "local.properties",
        "manifest.mf", "proguard-rules.pro", "package.bluej", "project.greenfoot", "makefile", "gnumakefile",
        "cmakelists.txt", "cmakecache.txt", "compile_commands.json", "package.json", "cargo.toml", "go.mod",
        "pyproject.toml", "requirements.txt", "pipfile", "pyvenv.cfg", "gemfile", "composer.json", "pubspec.yaml",
        "build.sbt", "stack.yaml", "assemblyinfo.cs", "app.config", "launchsettings.json", "info.plist",
        "angular.json",
    ];
    const STARTS: &[&str] =
        &["tsconfig.", "jsconfig.", "eslint.config.", "vite.config.", "babel.config.", "postcss.config."];
    const ENDINGS: &[&str] = &[
        ".iml", ".ipr", ".iws", ".ctxt", ".gradle", ".gradle.kts", ".sln", ".slnx", ".csproj", ".vbproj", ".fsproj",
        ".pyproj", ".vcxproj", ".vcxproj.filters", "proj.user", ".pro.user", ".resx", ".designer.cs", ".cbp",
        ".depend", ".rproj", ".code-workspace", ".sublime-project", ".sublime-workspace", ".cabal",
    ];
    let name = name.to_ascii_lowercase();
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    match is_folder {
        true => FOLDERS.contains(&&*name) || ends_in(FOLDER_ENDINGS),
        false => NAMES.contains(&&*name) || STARTS.iter().any(|start| name.starts_with(start)) || ends_in(ENDINGS),
    }
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') && !is_student_name(name)
        || name.starts_with("~$")
        || SYSTEM_NAMES.iter().any(|system| system.eq_ignore_ascii_case(name))
}

/// Whether a name that starts with a dot belongs to a student. A student who has only one name is often registered with
/// a dot in place of the other.
fn is_student_name(name: &str) -> bool {
    let is_sidecar = name.starts_with("._") || [".swp", ".swo", ".icloud", "#"].iter().any(|end| name.ends_with(end));
    name.starts_with(". ") || !is_sidecar && super::export::names_a_student(name)
}

fn compile(setting: &'static str, globs: &[String]) -> Result<GlobSet, Error> {
    let mut set = GlobSetBuilder::new();
    for glob in globs {
        let glob = glob.trim_start_matches("./").trim_end_matches('/');
        set.add(Glob::new(glob).map_err(|error| Error::setting(setting, error))?);
    }
    set.build().map_err(|error| Error::setting(setting, error))
}
