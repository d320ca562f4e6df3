import sys

from shelltool.window.main import main

sys.exit(main())
