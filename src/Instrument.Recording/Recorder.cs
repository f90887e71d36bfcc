using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>
/// Records into a folder. Any thread may add, and never waits for the disk; one thread calls <see cref="Flush"/>.
/// A failing disk never throws: it shows in <see cref="Fault"/>, and writing is tried again.
/// </summary>
public sealed class Recorder : IDisposable
{
    /// <summary>How often to flush so that a crash costs less than a second of readings.</summary>
    public static readonly TimeSpan FlushInterval = TimeSpan.FromMilliseconds(300);

    private const long PageBytes = 4096;
    private const long LongLog = 20_000_000;
    private const long MaxLog = 200_000_000;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private readonly FolderLock _folderLock;
    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly Action<StandEvent> _notify;
    private readonly Backlog _backlog;
    private readonly RetentionClock _retentionClock;
    private readonly Dictionary<(string Kind, string Name), StoredSetting> _inForce = [];
    private RecordingWriter? _writer;
    private Pruning? _pruning;
    private long _failedAt;
    private long _lossReported;
    private bool _saidFull;

    /// <param name="folder">Made if it is absent, and locked.</param>
    /// <param name="time">The clock.</param>
    /// <param name="notify">Told what happens to the recording itself; it should add the event here too.</param>
    /// <param name="maxBacklogBytes">How much waits in memory for a disk that is slow or full.</param>
    public Recorder(string folder, TimeProvider time, Action<StandEvent> notify, long maxBacklogBytes = 48 << 20)
    {
        _folderLock = FolderLock.Take(folder);
        (Folder, _path, _time, _notify) = (folder, Path.GetFullPath(Path.Combine(folder, RecordingFile.Name)), time, notify);
        (_backlog, _retentionClock) = (new Backlog(maxBacklogBytes), new RetentionClock(time));
    }

    public string Folder { get; }

    public Retention Retention { get; set; } = new();

    /// <summary>Why nothing is being written; null while all is well.</summary>
    public string? Fault { get; private set; }

    /// <summary>What will stop the writing if it lasts; null while all is well.</summary>
    public string? Warning { get; private set; }

    /// <summary>Where a recording that was found damaged now is.</summary>
    public string? SetAsideAs { get; private set; }

    /// <summary>So much waits that it should be written, however seldom the user wants writes.</summary>
    public bool IsPressing => _backlog.IsFilling;

    /// <summary>Readings that were measured and will never be in the recording.</summary>
    public long LostReadings => _backlog.DroppedReadings;

    /// <summary>Results and events of which the same is true.</summary>
    public long LostEntries => _backlog.DroppedEntries;

    public long Bytes => ((string[])["", "-wal"]).Sum(suffix => new FileInfo(_path + suffix) is { Exists: true } file ? file.Length : 0);

    public void Add(Series series, ReadingBlock block) => _backlog.Add(series, block);

    public void Add(StandEvent happened) => Add(new StoredEvent(happened));

    public void Add(Entry entry)
    {
        if (entry is StoredSetting setting)
        {
            lock (_inForce)
            {
                _inForce[(setting.Kind, setting.Name)] = setting;
            }
        }

        _backlog.Add(entry);
    }

    /// <summary>Writes what waits. After a failure it does nothing for a while, unless this is the last chance.</summary>
    public void Flush(bool last = false)
    {
        if (Fault is not null && !last && _time.GetElapsedTime(_failedAt) < RetryInterval)
        {
            return;
        }

        try
        {
            try
            {
                Write();
            }
            catch (Exception error) when (RecordingFile.IsDamage(error))
            {
                Close();
                string aside = SetAsideAs = RecordingFile.SetAside(_path, _time.GetUtcNow());
                Notify($"The recording was damaged ({error.Message.TrimEnd('.')}). It is kept as {aside}, and a new one has begun. "
                    + "'instrument salvage' saves what is left of it.");
                Write();
            }

            if (last)
            {
                _writer!.Finish();
            }

            Fault = null;
            ReportLoss();
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            Close();
            (Fault, _failedAt) = ($"{_path} cannot be written: {error.Message}", _time.GetTimestamp());
        }
    }

    public void Dispose()
    {
        Close();
        _folderLock.Dispose();
    }

    private void Write()
    {
        if (_writer is not null && !File.Exists(_path))
        {
            Close();
            Notify($"{_path} was deleted or moved while in use. A new recording has begun.");
        }

        _writer ??= Open();

        CheckLog(_writer.Database);
        _backlog.Drain(_writer.Write);
        if (_pruning!.Apply(Retention) && !_saidFull)
        {
            _saidFull = true;
            Notify(
                $"The recording has reached its limit of {Retention.MaxBytes / 1e6:0} MB. "
                + "From now on the oldest raw readings make room for new ones.");
        }
    }

    // While another program holds a read transaction open, SQLite cannot empty its log.
    private void CheckLog(Database database)
    {
        long size = new FileInfo(_path + "-wal") is { Exists: true } log ? log.Length : 0;
        long held = size < LongLog
            ? 0
            : database.Query("PRAGMA wal_checkpoint(PASSIVE)", row => (row.GetInt64(1) - row.GetInt64(2)) * PageBytes)[0];
        string problem = $"Another program keeps a transaction open on {_path}, so its write-ahead log has grown to {size / 1_000_000} MB";
        Warning = held < LongLog ? null : $"{problem}. Close that program's connection, or recording will pause.";
        if (held > Math.Max(MaxLog, Retention.MaxBytes / 4))
        {
            throw new IOException($"{problem}. Close that program's connection");
        }
    }

    private RecordingWriter Open()
    {
        Directory.CreateDirectory(Folder);
        _writer = new RecordingWriter(RecordingFile.OpenToWrite(_path));
        _pruning = new Pruning(_writer, _time, _retentionClock);
        StoredSetting[] settings;
        lock (_inForce)
        {
            settings = [.. _inForce.Values];
        }

        // The file may be a new one, which must know the configuration too. One that knows it is left as it is.
        _writer.Write([], settings);
        return _writer;
    }

    private void ReportLoss()
    {
        if (LostReadings - _lossReported is > 0 and var lost)
        {
            _lossReported += lost;
            Notify($"{lost} readings were measured but not recorded, because the disk was full, failing or too slow.", lost);
        }
    }

    private void Notify(string text, long? count = null) =>
        _notify(new StandEvent(_time.GetUtcNow(), EventKind.Recording, text, Count: count));

    private void Close()
    {
        _writer?.Dispose();
        _writer = null;
    }
}
