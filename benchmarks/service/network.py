"""Machines, each a network namespace, around one switch. None has a link to the real network, and none has a name:
each goes when the last process in it does.
"""

import contextlib
import ctypes
import os
import subprocess
from collections.abc import Iterator
from ipaddress import ip_network

CLONE_NEWNET = 0x40000000
OWN_NAMESPACE = "/proc/thread-self/ns/net"
ADDRESSES = ip_network("192.0.2.0/24")  # Set aside for examples.


class Namespace:
    def __init__(self) -> None:
        with _coming_back():
            _call("unshare", CLONE_NEWNET)
            self.descriptor = os.open(OWN_NAMESPACE, os.O_RDONLY)

    @contextlib.contextmanager
    def entered(self) -> Iterator[None]:
        """The sockets, threads and processes that this thread makes meanwhile stay in the namespace."""
        with _coming_back():
            _call("setns", self.descriptor, CLONE_NEWNET)
            yield

    def run(self, *commands: str) -> None:
        with self.entered():
            for command in commands:
                subprocess.run(command.split(), check=True)


class Machine(Namespace):
    def __init__(self, name: str, address: str, switch: Namespace) -> None:
        super().__init__()
        self.name, self.address, self._switch = name, address, switch
        switch.run(
            f"ip link add name {name} type veth peer name eth0 netns /proc/{os.getpid()}/fd/{self.descriptor}",
            f"ip link set dev {name} master switch up",
        )
        self.run("ip link set dev lo up", f"ip address add {address}/24 dev eth0", "ip link set dev eth0 up")

    @contextlib.contextmanager
    def cut_off(self) -> Iterator[None]:
        """Its packets vanish, and nothing tells it so."""
        self._switch.run(f"ip link set dev {self.name} nomaster")
        yield
        self._switch.run(f"ip link set dev {self.name} master switch")

    @contextlib.contextmanager
    def parted_from(self, other: "Machine") -> Iterator[None]:
        """The two cannot reach each other, but both reach the rest."""
        isolate = "ip link set dev {} type bridge_slave isolated {}".format
        self._switch.run(isolate(self.name, "on"), isolate(other.name, "on"))
        yield
        self._switch.run(isolate(self.name, "off"), isolate(other.name, "off"))

    @contextlib.contextmanager
    def delayed(self, kilobits: int) -> Iterator[None]:
        """Packets queue for a slow link in both directions, and are dropped after two seconds."""
        ends = (self._switch, self.name), (self, "eth0")
        for side, device in ends:
            side.run(f"tc qdisc add dev {device} root tbf rate {kilobits}kbit burst 1600 latency 2s")
        yield
        for side, device in ends:
            side.run(f"tc qdisc del dev {device} root")


def machines(*names: str) -> dict[str, Machine]:
    switch = Namespace()
    switch.run("ip link add name switch up type bridge")
    return {name: Machine(name, str(address), switch) for name, address in zip(names, ADDRESSES.hosts())}


@contextlib.contextmanager
def _coming_back() -> Iterator[None]:
    with open(OWN_NAMESPACE) as home:
        try:
            yield
        finally:
            _call("setns", home.fileno(), CLONE_NEWNET)


def _call(function: str, *arguments: int) -> None:
    if getattr(ctypes.CDLL(None, use_errno=True), function)(*arguments):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
