import sys

from scm.cli import main

sys.exit(main())
