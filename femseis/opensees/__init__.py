"""Everything that speaks to OpenSeesPy, which runs in a worker process."""
