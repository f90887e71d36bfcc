namespace Instrument.Core.Stands;

/// <summary>What a record says of a device: enough to set it up the same way again.</summary>
/// <param name="Profile">The profile's name.</param>
/// <param name="Title">The instrument's model, as the profile names it.</param>
/// <param name="Port">Where it was plugged in.</param>
/// <param name="Identity">What it called itself.</param>
/// <param name="SampleInterval">Its nominal seconds per reading.</param>
/// <param name="Certificate">Its calibration certificate, from the stand file.</param>
/// <param name="ProfileText">The profile with the user's settings filled in.</param>
public sealed record RecordedDevice(
    string Profile,
    string Title,
    string Port,
    string? Identity,
    double? SampleInterval,
    CalibrationStatus? Certificate,
    string ProfileText);
