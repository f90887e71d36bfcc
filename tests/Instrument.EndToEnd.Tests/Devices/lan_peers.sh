#!/bin/sh
# Runs inside a network namespace of its own, which frees port 111 and keeps every packet from real networks.
# Usage: unshare -rn lan_peers.sh CHECK FOLDER INSTRUMENT...
set -eu
check=$1
folder=$2
shift 2
here=$(dirname "$0")
PATH=$PATH:/usr/sbin
ip link set lo up multicast on
pids=
trap 'kill $pids 2>/dev/null' EXIT

start() {
  "$@" >"$folder/started" 2>"$folder/log" &
  pids="$pids $!"
  until [ -s "$folder/started" ]; do kill -0 $!; sleep 0.1; done
}

case $check in
  lxi)
    start "$@" simulate keysight-34461a --vxi11 111 --signal mean=1.5 --rate 100
    lxi scpi --timeout 30 --address 127.0.0.1 '*IDN?'
    ;;
  pyvisa)
    start "$@" simulate keysight-34465a --vxi11 111 --signal mean=1.5,ramp=0.25 --rate 100 --count 3
    /usr/bin/python3 "$here/../../Instrument.Acquisition.Tests/Peers/visa_client.py" TCPIP::127.0.0.1::INSTR
    ;;
  hislip)
    start "$@" simulate keysight-34401a --hislip 4880 --signal mean=1.5 --rate 10000
    /usr/bin/python3 "$here/packets.py" "$folder/hislip.pcap" \
      "$@" measure --profile keysight-34401a --port TCPIP::127.0.0.1::hislip0::INSTR --poll 2ms --count 150 >&2
    tshark -r "$folder/hislip.pcap" -Y hislip -T fields -e hislip.messagetype -e hislip.msgpara.messageid -e _ws.expert.message
    ;;
  discovery)
    ip route add 224.0.0.0/4 dev lo
    start "$@" simulate keysight-34401a --vxi11 111
    : >"$folder/started"
    start /usr/bin/python3 "$here/announce.py"
    "$@" ports --lan --json
    ;;
esac
