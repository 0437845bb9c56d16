using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using System.Text;

namespace PatchRestore.Cli;

/// <summary>Makes a new file belong to whoever had the one that it will replace.</summary>
internal static partial class Ownership
{
    private const uint Unchanged = uint.MaxValue;
    private const int LargestAttribute = 1 << 16;

    /// <summary>Copies the owner, group, permissions and extended attributes, as far as this user may.</summary>
    public static void Copy(string from, string to)
    {
        if (!File.Exists(from))
            return;
        if (OperatingSystem.IsWindows())
        {
            CopyAccessList(new FileInfo(from), new FileInfo(to));
            return;
        }
        if (OperatingSystem.IsLinux())
            CopyAttributes(from, to);
        if (FileStatus.Of(from) is { } old && ChangeOwner(to, old.Owner, old.Group) != 0)
            _ = ChangeOwner(to, Unchanged, old.Group);
        if (File.GetUnixFileMode(from) is var mode && mode != File.GetUnixFileMode(to))
            File.SetUnixFileMode(to, mode);
    }

    /// <summary>A new file inherits its folder's permissions, so only a file that has its own needs them copied.</summary>
    [SupportedOSPlatform("windows")]
    private static void CopyAccessList(FileInfo from, FileInfo to)
    {
        const AccessControlSections Access = AccessControlSections.Access;
        try
        {
            FileSecurity old = from.GetAccessControl(Access),
                copy = new();
            int ownRules = old.GetAccessRules(includeExplicit: true, includeInherited: false, typeof(SecurityIdentifier)).Count;
            if (ownRules == 0 && !old.AreAccessRulesProtected)
                return;
            copy.SetSecurityDescriptorBinaryForm(old.GetSecurityDescriptorBinaryForm(), Access);
            if (to.GetAccessControl(Access).GetSecurityDescriptorSddlForm(Access) != old.GetSecurityDescriptorSddlForm(Access))
                to.SetAccessControl(copy);
        }
        catch (Exception fault) when (fault is NotSupportedException or InvalidOperationException)
        {
            // A memory card, and some shares, have no permissions.
        }
    }

    /// <summary>They hold access lists, and a file manager's tags and ratings.</summary>
    private static void CopyAttributes(string from, string to)
    {
        byte[] buffer = new byte[LargestAttribute];
        int listed = (int)Math.Max(0, ListAttributes(from, buffer, buffer.Length));
        foreach (string name in Encoding.UTF8.GetString(buffer, 0, listed).Split('\0', StringSplitOptions.RemoveEmptyEntries))
            if (GetAttribute(from, name, buffer, buffer.Length) is >= 0 and var length)
                _ = SetAttribute(to, name, buffer, length, 0);
    }

    [LibraryImport("libc", EntryPoint = "chown", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeOwner(string path, uint owner, uint group);

    [LibraryImport("libc", EntryPoint = "listxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint ListAttributes(string path, [Out] byte[] names, nint size);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetAttribute(string path, string name, [Out] byte[] value, nint size);

    [LibraryImport("libc", EntryPoint = "setxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetAttribute(string path, string name, byte[] value, nint size, int flags);
}
