def values(site):
    return {"news_id": 1, "action_id": 1}
