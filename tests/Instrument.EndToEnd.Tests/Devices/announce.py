"""Announces a HiSLIP instrument through zeroconf, and answers VXI-11's broadcast."""
import socket
import struct

from zeroconf import ServiceInfo, Zeroconf

details = {"Manufacturer": "Keysight Technologies", "Model": "34465A", "SerialNumber": "MY1", "FirmwareVersion": "A.03"}
service = ServiceInfo("_hislip._tcp.local.", "Meter._hislip._tcp.local.", port=4881, properties=details,
                      server="meter.local.", addresses=[socket.inet_aton("127.0.0.1")])
Zeroconf(interfaces=["127.0.0.1"]).register_service(service)
portmapper = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
portmapper.bind(("", 111))
print("ready", flush=True)
while True:
    call, sender = portmapper.recvfrom(100)
    portmapper.sendto(call[:4] + struct.pack(">6I", 1, 0, 0, 0, 0, 111), sender)
