"""The programs shelltool and cmdtool. Their command line is public; these modules are not."""
