using System.Buffers.Binary;

namespace Instrument.Acquisition.Transports;

/// <summary>Calls and replies of ONC RPC (RFC 5531), whose fields are big-endian words.</summary>
internal static class Rpc
{
    public const int PortmapperPort = 111;
    public const uint Vxi11Program = 0x0607AF;

    private const uint Portmapper = 100000;
    private const uint GetPort = 3;
    private const uint OverTcp = 6;

    /// <summary>Asks a portmapper for the port of the VXI-11 core channel.</summary>
    public static byte[] FindVxi11(uint id) => Call(id, Portmapper, 2, GetPort, [Vxi11Program, 1, OverTcp, 0], null);

    /// <summary>A call without credentials. The data, if there is any, is the last argument.</summary>
    public static byte[] Call(uint id, uint program, uint version, uint procedure, ReadOnlySpan<uint> arguments, byte[]? data)
    {
        uint[] words = [id, 0, 2, program, version, procedure, 0, 0, 0, 0, .. arguments,
            .. data is null ? [] : new[] { (uint)data.Length }];
        byte[] call = new byte[(4 * words.Length) + (((data?.Length ?? 0) + 3) & ~3)];
        for (int i = 0; i < words.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(call.AsSpan(4 * i), words[i]);
        }

        data?.CopyTo(call, 4 * words.Length);
        return call;
    }

    /// <summary>The word at this index; null beyond the end.</summary>
    public static uint? Word(ReadOnlySpan<byte> bytes, int index) =>
        bytes.Length >= 4 * (index + 1) ? BinaryPrimitives.ReadUInt32BigEndian(bytes[(4 * index)..]) : null;

    /// <summary>Where the results begin in a reply; null unless the call was accepted and carried out.</summary>
    public static int? ResultsAt(ReadOnlySpan<byte> reply)
    {
        if (Word(reply, 1) != 1 || Word(reply, 2) != 0 || Word(reply, 4) is not (<= 400 and uint verifier))
        {
            return null;
        }

        int status = 5 + (((int)verifier + 3) / 4);
        return Word(reply, status) == 0 ? 4 * (status + 1) : null;
    }
}
