"""A pymodbus server with fixed registers on a free loopback port, which it prints. The argument is the framing: tcp or rtu."""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer


async def serve():
    unit = ModbusSlaveContext(
        hr=ModbusSequentialDataBlock(10, [0xE979, 0x42F6]),
        ir=ModbusSequentialDataBlock(2, [0xFFFE, 5000]),
        zero_mode=True,
    )
    framer = ModbusRtuFramer if sys.argv[1] == "rtu" else ModbusSocketFramer
    server = ModbusTcpServer(ModbusServerContext({7: unit}, single=False), framer, address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(server.server.sockets[0].getsockname()[1], flush=True)
    await serving


asyncio.run(serve())
