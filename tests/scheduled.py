from solver.model.plan import Plan, Trip


def as_scheduled(instance):
    """The plan that flies the timetable and carries everybody as booked, whatever the disruptions."""
    trips = (Trip(b.id, b.kind, b.price, b.count, b.legs) for b in instance.bookings.values())
    return Plan(tuple(instance.schedule.values()), tuple(trips))
