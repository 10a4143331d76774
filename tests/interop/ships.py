"""Settings that make the concert hall a very small ship."""

AS_A_SHIP = {
    "spawns": [
        {"index": 2, "use": "cabin", "capacity": 8},
        {"index": 3, "use": "public-space", "capacity": 10},
    ],
    "areas": [{"name": "Foyer", "polygon": [[1, 6], [9, 6], [9, 20], [1, 20]]}],
    "ship": {"bulkheads": [10], "crew": 6},
}
