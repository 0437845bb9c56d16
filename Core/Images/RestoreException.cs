namespace PatchRestore;

/// <summary>An input cannot be used. The message is one line that names the cause, fit to be shown to the user.</summary>
/// <param name="message">The cause.</param>
/// <param name="innerException">The fault behind it, if any.</param>
public sealed class RestoreException(string message, Exception? innerException = null) : Exception(message, innerException);
