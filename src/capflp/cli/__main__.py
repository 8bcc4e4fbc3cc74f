from capflp.cli import main

main()
