from celery import shared_task

from webapp.feeds import polling
from webapp.feeds.registry import enabled_feeds


@shared_task
def poll_due_feeds() -> None:
    for name in polling.due_feeds():
        poll_feed.delay(name)
    for feed in filter(polling.looks_for_news, enabled_feeds().values()):
        look_for_news.apply_async((feed.name,), expires=feed.period.total_seconds())


@shared_task
def poll_feed(name: str) -> None:
    # The message may date from a run with other settings.
    if feed := enabled_feeds().get(name):
        polling.poll_if_due(feed)


@shared_task
def look_for_news(name: str) -> None:
    if feed := enabled_feeds().get(name):
        polling.poll_if_news(feed)
