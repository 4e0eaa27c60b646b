"""Email, webhooks and chat, through Apprise."""

import re

from apprise import Apprise, AppriseAsset, NotifyBase, NotifyFormat, NotifyType

from processing.textfiles import format_time
from webapp.alerts.models import Alert, AlertKind

ID_HEADER = "Rimecast-Alert-Id"
_TYPES = {
    AlertKind.WARNING: NotifyType.FAILURE,
    AlertKind.DATA: NotifyType.WARNING,
    AlertKind.CLEAR: NotifyType.SUCCESS,
}
# Chat services read these as calls to people, and mail readers read the last as an encoded word.
_ACTIVE = re.compile(r"@(?=everyone|here|channel|all\b|room\b)|<(?=[@!#])|=(?=\?)", re.IGNORECASE)
_ZERO_WIDTH_SPACE = "\u200b"


def _asset() -> AppriseAsset:
    """With no logo, which readers would fetch from another host, and no redirect to one."""
    return AppriseAsset(
        app_id="Rimecast",
        app_desc="Rimecast",
        app_url="",
        image_url_mask="",
        image_url_logo="",
        image_path_mask="",
        async_mode=False,
        http_redirects=False,
    )


def service_for(url: str) -> NotifyBase | None:
    """None if Apprise cannot read the address."""
    return Apprise.instantiate(url, asset=_asset())


def notify(url: str, alert: Alert) -> bool:
    if (service := service_for(url)) is None:
        return False
    if isinstance(headers := getattr(service, "headers", None), dict):
        headers[ID_HEADER] = str(alert.pk)
    if isinstance(fields := getattr(service, "payload_extras", None), dict):
        fields |= {"id": str(alert.pk), "kind": alert.kind, "flight": alert.flight_id}
        fields["time"] = format_time(alert.time)
    body = f"{alert.body}\nRaised {alert.time:%d %b %H:%M}Z. Alert {alert.pk}"
    return bool(
        Apprise(service, asset=_asset()).notify(
            body=_inert(body),
            title=_inert(alert.title),
            notify_type=_TYPES.get(AlertKind(alert.kind), NotifyType.INFO),
            body_format=NotifyFormat.TEXT,
        )
    )


def _inert(text: str) -> str:
    return _ACTIVE.sub(rf"\g<0>{_ZERO_WIDTH_SPACE}", text)
