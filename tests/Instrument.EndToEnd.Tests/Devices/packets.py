"""Runs a command, and writes the loopback interface's packets meanwhile into a pcap file."""
import socket
import struct
import subprocess
import sys

tap = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(3))
tap.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 24)
tap.bind(("lo", 0))
tap.settimeout(0.2)
command = subprocess.Popen(sys.argv[2:])
with open(sys.argv[1], "wb") as file:
    file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
    count = 0
    while True:
        try:
            packet, (_, _, direction, _, _) = tap.recvfrom(65535)
        except TimeoutError:
            if command.poll() is not None:
                sys.exit(command.returncode)
            continue
        if direction != socket.PACKET_OUTGOING:
            count += 1
            file.write(struct.pack("<IIII", 0, count, len(packet), len(packet)) + packet)
