import sys

from shelltool.layers.main import main

sys.exit(main())
