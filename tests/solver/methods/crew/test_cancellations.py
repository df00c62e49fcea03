from solver.methods.crew.cancellations import Option, cancellation_cost, fill


def test_cancellation_cost_of_the_paper():
    scheme = list(fill(150, [Option(1, "late", 50, 200 - 90), Option(0, "soon", 60, 200 - 30)]))
    assert [(option.node, count) for option, count in scheme] == [(0, 60), (1, 50)]
    assert cancellation_cost(150 * 200, scheme) == 14_300


def test_the_knapsack_takes_one_copy_of_a_flight_and_only_seats_that_pay():
    options = [
        Option(0, "a", 60, 100),
        Option(1, "a", 60, 120),
        Option(2, "b", 99, 50),
        Option(3, "c", 9, -1),
    ]
    assert [(option.node, count) for option, count in fill(70, options)] == [(1, 60), (2, 10)]
    assert sum(count for _, count in fill(500, options)) == 159
