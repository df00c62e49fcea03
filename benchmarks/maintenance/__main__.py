from benchmarks.maintenance.command import main

if __name__ == "__main__":
    main()
