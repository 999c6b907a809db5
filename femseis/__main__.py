"""`python -m femseis`."""

from femseis.cli.main import main

raise SystemExit(main())
