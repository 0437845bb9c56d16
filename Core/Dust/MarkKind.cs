namespace PatchRestore.Dust;

/// <summary>What a network takes a mark for. The first two are seen at full size, and the others in the whole photo.</summary>
internal enum MarkKind
{
    BrightDust,
    DarkDust,
    Crack,
    SensorSpot,
}
