using Instrument.Core.Time;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>One SQLite connection with its prepared statements. Values go in as ?1, ?2 and never as text. Not thread-safe.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    public Database(string source, SqliteOpenMode mode)
    {
        _connection =
            new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = 5 }.ToString());
        _connection.Open();
    }

    public static Database OpenToRead(string path, Action<Database> check)
    {
        void Open(Database database)
        {
            check(database);
            database.Integer("PRAGMA schema_version");
        }

        try
        {
            return new Database(path, SqliteOpenMode.ReadOnly).Prepared(Open);
        }
        catch (SqliteException error) when (!RecordingFile.IsDamage(error) && !File.Exists(path + "-wal"))
        {
            // A closed file in a folder that we may not write to: SQLite cannot make its index file there, and needs none.
            return new Database($"{new Uri(Path.GetFullPath(path)).AbsoluteUri}?immutable=1", SqliteOpenMode.ReadOnly).Prepared(Open);
        }
    }

    /// <summary>Itself, or it is closed and the exception passed on.</summary>
    public Database Prepared(Action<Database> prepare)
    {
        try
        {
            prepare(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int Execute(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteNonQuery();

    /// <summary>The first column of the first row; 0 where there is none.</summary>
    public long Integer(string sql, params ReadOnlySpan<object?> values) =>
        Query(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0), values).FirstOrDefault();

    /// <summary>Reads every row at once: a statement left open would stop the write-ahead log from being emptied.</summary>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object?> values)
    {
        using SqliteDataReader row = Bind(sql, values).ExecuteReader();
        List<T> rows = [];
        while (row.Read())
        {
            rows.Add(read(row));
        }

        return rows;
    }

    public void Dispose()
    {
        foreach (SqliteCommand command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!_prepared.TryGetValue(sql, out SqliteCommand? command))
        {
            _prepared[sql] = command = _connection.CreateCommand();
            command.CommandText = sql;
            for (int i = 1; i <= values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter($"?{i}", null));
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] switch
            {
                null or double.NaN => DBNull.Value,
                DateTimeOffset time => UnixTime.Microseconds(time),
                ArraySegment<byte> bytes => bytes.Array,
                var value => value,
            };
            command.Parameters[i].Size = values[i] is ArraySegment<byte> used ? used.Count : -1;
        }

        return command;
    }
}
