namespace Instrument.Files.Formats.Tdms;

/// <summary>
/// Walks the segments of a TDMS file and notes where each channel's values are. A segment describes only what has changed.
/// </summary>
internal sealed class TdmsSegments(Stream stream)
{
    private const int LeadIn = 28;
    private const uint Tag = 0x6D534454;
    private const uint NoData = 0xFFFFFFFF;
    private const uint SameAsBefore = 0;
    private const uint DaqMxAnalog = 0x1269;
    private const long MostExtents = 20_000_000;

    private static readonly TdmsType[] DaqMxTypes =
    [
        TdmsType.UInt8, TdmsType.Int8, TdmsType.UInt16, TdmsType.Int16, TdmsType.UInt32,
        TdmsType.Int32, TdmsType.UInt64, TdmsType.Int64, TdmsType.Single, TdmsType.Double,
    ];

    private readonly OrderedDictionary<string, TdmsChannel> _objects = [];

    // The objects of the present segment in the order of their data, each with whether it has any.
    private readonly OrderedDictionary<TdmsChannel, bool> _listed = [];
    private readonly long _length = stream.Length;
    private long _extents;

    [Flags]
    private enum Contents : uint
    {
        Description = 2,
        NewList = 4,
        Data = 8,
        Interleaved = 32,
        BigEndian = 64,
    }

    public IEnumerable<TdmsChannel> Objects => _objects.Values;

    /// <summary>Gives what ended the good part of the file, or null if all of it is good.</summary>
    public string? ReadAll()
    {
        for (long start = 0; start < _length;)
        {
            try
            {
                (start, bool isWhole) = ReadSegment(start);
                if (!isWhole)
                {
                    return "is cut short, or was still being written";
                }
            }
            catch (InvalidDataException) when (start > 0)
            {
                return $"is damaged or cut short in the segment at byte {start}";
            }
        }

        return null;
    }

    private (long Next, bool IsWhole) ReadSegment(long start)
    {
        stream.Position = start;
        TdmsStream lead = new(stream, _length, isBigEndian: false);
        var contents = (Contents)(lead.UInt32() == Tag ? lead.UInt32() : throw new InvalidDataException("A segment lacks its tag."));
        bool isBigEndian = contents.HasFlag(Contents.BigEndian);
        lead = new(stream, _length, isBigEndian);
        (uint version, ulong length, ulong description) = (lead.UInt32(), lead.UInt64(), lead.UInt64());
        ulong left = (ulong)(_length - start - LeadIn);
        if (version is not (4712 or 4713) || description > Math.Min(length, left))
        {
            throw new InvalidDataException("A segment has an unknown version, or is shorter than its description.");
        }

        long data = start + LeadIn + (long)description;
        long end = start + LeadIn + (long)Math.Min(length, left);
        if (contents.HasFlag(Contents.Description))
        {
            ReadDescription(new(stream, data, isBigEndian), contents.HasFlag(Contents.NewList));
        }

        bool fills = !contents.HasFlag(Contents.Data) || AddExtents(data, end - data, contents, mayBeShort: length > left);
        return (end, length <= left && fills);
    }

    private void ReadDescription(TdmsStream description, bool isNewList)
    {
        if (isNewList)
        {
            _listed.Clear();
        }

        for (uint count = description.UInt32(); count > 0; count--)
        {
            string path = description.Text();
            if (!_objects.TryGetValue(path, out TdmsChannel? channel))
            {
                _objects[path] = channel = _objects.Count < FileLimits.Columns
                    ? new(path)
                    : throw new NotSupportedException($"more than {FileLimits.Columns} channels");
            }

            uint kind = description.UInt32();
            channel.Index = kind is NoData or SameAsBefore ? channel.Index : ReadIndex(description, kind);
            _listed[channel] =
                kind != NoData && (channel.Index is not null ? true : throw new InvalidDataException("A channel has no layout."));
            for (uint properties = description.UInt32(); properties > 0; properties--)
            {
                (string name, object? value) = (description.Text(), description.Value());

                // One value holds for all of a channel's readings.
                if (channel.Extents.Count > 0 && (name == "wf_increment" || name.StartsWith("NI_Scale[", StringComparison.Ordinal))
                    && channel.Properties.TryGetValue(name, out object? before) && !Equals(before, value))
                {
                    throw new NotSupportedException($"the channel {FileSource.Quote(channel.Name)}, whose {name} changes on the way");
                }

                channel.Properties[name] = value;
            }
        }
    }

    private static TdmsIndex ReadIndex(TdmsStream description, uint kind)
    {
        if (kind is 0x126A or 0x1369)
        {
            throw new NotSupportedException("raw DAQmx digital lines");
        }

        (var type, uint dimensions, ulong values) = ((TdmsType)description.UInt32(), description.UInt32(), description.UInt64());
        long count = dimensions == 1 && values < 1L << 40
            ? (long)values
            : throw new InvalidDataException("A channel's layout is impossible.");
        if (kind != DaqMxAnalog)
        {
            return new(type, count, type == TdmsType.String ? (long)Math.Min(description.UInt64(), 1L << 44)
                : count * TdmsStream.SizeOf(type));
        }

        const string Several = "raw DAQmx data with several scalers or buffers, as from several cards or from counters";
        uint[] scaler = description.UInt32() == 1 ? [.. Enumerable.Range(0, 5).Select(_ => description.UInt32())]
            : throw new NotSupportedException(Several);
        uint width = description.UInt32() == 1 ? description.UInt32() : throw new NotSupportedException(Several);
        type = scaler[0] < DaqMxTypes.Length
            ? DaqMxTypes[scaler[0]]
            : throw new NotSupportedException($"raw DAQmx data of the type {scaler[0]}");
        return width < 1 << 18 && (long)scaler[2] + TdmsStream.SizeOf(type) <= width
            ? new(type, count, count * width) { Buffer = ((int)width, (int)scaler[2]) }
            : throw new InvalidDataException("A channel lies outside its buffer.");
    }

    /// <summary>False if the data end within a chunk.</summary>
    private bool AddExtents(long position, long bytes, Contents contents, bool mayBeShort)
    {
        List<TdmsChannel> channels = [.. _listed.Where(entry => entry.Value && entry.Key.Index!.Bytes > 0).Select(entry => entry.Key)];
        List<TdmsIndex> indexes = channels.ConvertAll(channel => channel.Index!);
        if (channels.Count == 0 || bytes == 0)
        {
            return bytes == 0;
        }

        if ((_extents += channels.Count) > MostExtents)
        {
            throw new NotSupportedException($"more than {MostExtents} pieces of data, which NI's TDMS Defragment would join");
        }

        bool isDaqMx = indexes[0].Buffer is not null;
        bool isInterleaved = isDaqMx || (contents.HasFlag(Contents.Interleaved) && channels.Count > 1);
        if (indexes.Exists(index => index.Buffer?.Width != indexes[0].Buffer?.Width
            || (isInterleaved && (index.Count != indexes[0].Count || index.Type == TdmsType.String))))
        {
            throw new NotSupportedException("interleaved channels of different lengths or kinds");
        }

        long chunk = isDaqMx ? indexes[0].Bytes : indexes.Sum(index => index.Bytes);
        (long chunks, long rest) = Math.DivRem(bytes, chunk);

        // A finished segment's last chunk may hold fewer values of every channel, so their places in it are not known.
        bool readsRest = isInterleaved || mayBeShort || channels.Count == 1;
        long offset = 0;
        foreach ((TdmsChannel channel, TdmsIndex index) in channels.Zip(indexes))
        {
            int size = index.Type == TdmsType.String ? 1 : TdmsStream.SizeOf(index.Type);
            long stride = isInterleaved ? chunk / index.Count : size;
            long inRest = !readsRest ? 0 : Math.Clamp((isInterleaved ? rest : rest - offset) / stride, 0, index.Count);
            long count = (chunks * index.Count) + inRest;
            if (count > 0)
            {
                channel.Extents.Add(new(position + (index.Buffer?.Offset ?? offset), stride, index.Count, chunk, count, index.Type,
                    contents.HasFlag(Contents.BigEndian)));
            }

            offset += isInterleaved ? size : index.Bytes;
        }

        return rest == 0 || (isInterleaved && rest % (chunk / indexes[0].Count) == 0);
    }
}
