from benchmarks.crew.command import main

if __name__ == "__main__":
    main()
