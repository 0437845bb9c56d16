using System.Collections;
using System.Reflection;
using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

/// <summary>Paint.NET may hold on to an effect after its use. All share one pool of workspaces, so these run alone.</summary>
[TestClass]
[DoNotParallelize]
public class DisposalTests
{
    private static Assembly Core => PluginFolder.Packaged.LoadFromAssemblyName(new("PatchRestore.Core"));

    private static int IdleWorkspaces()
    {
        Type pool = Core.GetType("PatchRestore.Numerics.Algebra.WorkspacePool");
        object idle = pool.GetField("Idle", BindingFlags.NonPublic | BindingFlags.Static).GetValue(null);
        return ((ICollection)idle.GetType().GetProperty("UnorderedItems").GetValue(idle)).Count;
    }

    [TestMethod]
    public void TheResultAndTheWorkspacesAreLetGo()
    {
        EffectSession heal = Open("Heal Selection", Pebbles().Select(InSpot));
        heal.Render();
        Assert.IsGreaterThan(0, IdleWorkspaces());
        Assert.Contains(type => type.Name == "Restoration", heal.Held());
        heal.Close();
        Assert.AreEqual(0, IdleWorkspaces());
        Assert.DoesNotContain(type => type.Assembly == Core, heal.Held());
    }

    [TestMethod]
    [DataRow("Deblur", "DeblurCache")]
    [DataRow("Remove Shake", "DeblurCache")]
    [DataRow("Remove Dust and Scratches", "DustCache")]
    public void WhatWasMeasuredIsLetGo(string effect, string cache)
    {
        EffectSession session = Open(effect, Pebbles());
        session.Render();
        Assert.Contains(type => type.Name == cache, session.Held());
        session.Close();
        Assert.DoesNotContain(type => type.Name == cache, session.Held());
    }
}
