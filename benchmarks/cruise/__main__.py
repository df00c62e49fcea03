from benchmarks.cruise.command import main

if __name__ == "__main__":
    main()
