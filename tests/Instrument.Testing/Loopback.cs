using System.Net;
using System.Net.Sockets;

namespace Instrument.Testing;

public static class Loopback
{
    /// <summary>For a program that cannot be told to listen on port 0.</summary>
    public static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
