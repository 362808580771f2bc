from matchcheck.cli import main

raise SystemExit(main())
