"""Results for other programs: JSON, CSV, ParaView and OpenSeesPy."""
