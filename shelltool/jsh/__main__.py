from shelltool.jsh.main import main

main("jsh")
