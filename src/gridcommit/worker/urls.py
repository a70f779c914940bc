"""The servers' URLs, rewritten with every special character escaped, so that all their readers agree on them.

No error quotes a URL: where it is malformed, any part of it may be the password.
"""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode

MALFORMED = "is not of the form scheme://user:password@host:port/database?name=value. Write % in a password as %25"
ADDRESS = r"(\[[\w:.%]+\]|[\w.%-]*)(:(?P<port>\d{1,5}))?"
BROKER_TIMEOUTS = {
    "connect_timeout": "socket_connect_timeout",
    "socket_connect_timeout": "socket_connect_timeout",
    "socket_timeout": "socket_timeout",
    "health_check_interval": "health_check_interval",
}
BROKER_PARAMETERS = {*BROKER_TIMEOUTS, "virtual_host", "credential_provider", "heartbeat"}


class Url(NamedTuple):
    scheme: str
    user: str
    password: str
    addresses: str
    path: str
    query: list[tuple[str, str]]

    def __str__(self) -> str:
        login = quote(self.user, "") + (f":{quote(self.password, '')}" if self.password else "")
        query = f"?{urlencode(self.query, safe='/', quote_via=quote)}" if self.query else ""
        return f"{self.scheme}://{login}{'@' if login else ''}{self.addresses}{quote(self.path)}{query}"


def database_url(text: str) -> str:
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict, timeout_from_conninfo

    url = _parsed(text, "postgresql", "postgres", "postgresql+psycopg")
    query = dict(url.query)
    # SQLAlchemy's way to name several servers: ?host=one:5432&host=two:5433.
    hosts = [re.split(r":(?=\d+$)", value) for name, value in url.query if name == "host"]
    if hosts:
        query["host"] = ",".join(host for host, *_ in hosts)
    if any(port for _, *port in hosts):
        query["port"] = ",".join("".join(port) for _, *port in hosts)
    text = str(url._replace(scheme="postgresql", query=list(query.items())))
    try:
        timeout_from_conninfo(conninfo_to_dict(text))
    except ProgrammingError:
        raise ValueError("has a parameter that libpq does not take") from None
    return text


def broker_url(text: str) -> str:
    # kombu reads "one;two" as servers to try in turn.
    return ";".join(map(_one_broker_url, re.split(r";(?=redis(?:s|\+socket)?://)", text)))


def split_timeouts(text: str) -> tuple[str, dict[str, float]]:
    """A broker's URL without its timeouts, which kombu takes only as transport options, and those options."""
    urls = [_parsed(one, "redis", "rediss", "redis+socket") for one in text.split(";")]
    timeouts = {BROKER_TIMEOUTS[name]: float(value) for name, value in urls[0].query if name in BROKER_TIMEOUTS}
    plain = (url._replace(query=[pair for pair in url.query if pair[0] not in BROKER_TIMEOUTS]) for url in urls)
    return ";".join(map(str, plain)), timeouts


def _one_broker_url(text: str) -> str:
    url = _parsed(text, "redis", "rediss", "redis+socket")
    query = {"virtual_host" if name == "db" else name: value for name, value in url.query}
    url = url._replace(user=query.pop("username", url.user), password=query.pop("password", url.password))
    tls = {name for name in query if name.startswith("ssl_")}
    if query.keys() - tls - BROKER_PARAMETERS:
        raise ValueError(f"takes only the parameters db, username, password, {', '.join(BROKER_TIMEOUTS)} and ssl_*")
    if not all(re.fullmatch(r"\d*\.?\d+", query[name]) for name in query.keys() & BROKER_TIMEOUTS):
        raise ValueError("must give each timeout as a number of seconds")
    database = query.get("virtual_host", "" if url.scheme == "redis+socket" else url.path).strip("/")
    if not re.fullmatch(r"\d*", database) or "," in url.addresses:
        raise ValueError("must name one server, and its database by a number, as in redis://host:6379/0")
    if "virtual_host" in query and url.scheme != "redis+socket":  # kombu takes that parameter only with a socket.
        url = url._replace(path=f"/{query.pop('virtual_host').strip('/')}")
    if tls or url.scheme == "rediss":
        # Unless told to, and also when it does not know the word, kombu checks no certificate.
        demand = query.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
        if demand not in ("required", "optional", "none"):
            raise ValueError("must give ssl_cert_reqs as required or none")
        query = {"ssl_check_hostname": str(demand != "none").lower()} | query | {"ssl_cert_reqs": demand}
    return str(url._replace(query=list(query.items())))


def _parsed(text: str, *schemes: str) -> Url:
    """The password runs to the last @ before the parameters, so it may hold any sign unescaped."""
    scheme, _, rest = text.strip().partition("://")
    if scheme not in schemes:
        raise ValueError(f"must start with {' or '.join(f'{scheme}://' for scheme in schemes)}")
    place, *query = re.split(r"\?(?=\w+=|$)", rest, maxsplit=1)
    parts = re.fullmatch(r"(?:([^:/]*)(?::(.*))?@)?([^/]*)([^?#]*)", place)
    addresses = [re.fullmatch(ADDRESS, address) for address in parts[3].split(",")] if parts else []
    if not parts or not all(address and 0 < int(address["port"] or 1) < 2**16 for address in addresses):
        raise ValueError(MALFORMED)
    try:
        user, password, path = (unquote(part or "", errors="strict") for part in parts.group(1, 2, 4))
        pairs = parse_qsl("".join(query).rstrip("&"), strict_parsing=True, errors="strict")
        url = Url(scheme, user, password, parts[3], path, pairs)
        if "%00" not in str(url):
            return url
    except ValueError:
        pass
    raise ValueError(MALFORMED)
