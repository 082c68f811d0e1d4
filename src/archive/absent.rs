//! WebAssembly has no disk, so no input is an archive there.

pub(crate) enum Archive {}

pub(crate) mod sources {
    use super::Archive;
    use crate::Error;
    use crate::load::Loader;
    use crate::read::Inputs;

    pub(crate) fn take_archives(_: &mut Inputs) -> Result<Vec<Archive>, Error> {
        Ok(Vec::new())
    }

    pub(crate) fn read_paths_into_archives(_: &mut Inputs) -> Result<(), Error> {
        Ok(())
    }

    pub(crate) fn add_matching(_: &[Archive], _: &mut Loader) -> Result<(), Error> {
        Ok(())
    }
}
