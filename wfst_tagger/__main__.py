from wfst_tagger.cli import main

main()
