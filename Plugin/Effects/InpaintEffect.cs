using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public class InpaintEffect : RestoreEffect
{
    private static readonly WholeSlider Grow = new("Grow", "Grow selection (px)", 0, 0, 100);
    private static readonly CheckBox AllLayers = new("AllLayers", "Sample all layers", false);
    private static readonly CheckBox Adapt = SharedControls.Adapt(new InpaintOptions());
    private static readonly WholeSlider Grain = new("Grain", "Grain (%)", (int)new InpaintOptions().Grain, 0, 200);
    private static readonly Button Seed = new("Seed", "For wide selections", "Try another fill");

    private static readonly DropDown<Source> TakeFrom = new(
        "TakeFrom",
        "Take from",
        Source.AllAround,
        (Source.AllAround, "All around"),
        (Source.Sides, "The sides"),
        (Source.AboveAndBelow, "Above and below"),
        (Source.Left, "The left"),
        (Source.Right, "The right"),
        (Source.Above, "Above"),
        (Source.Below, "Below"),
        (Source.AroundPoint, "Around a point")
    );

    private static readonly PointChooser Point = new("Point", "Point") { OnlyFor = (TakeFrom, Source.AroundPoint) };
    private static readonly CheckBox AutomaticDistance = new("AutomaticDistance", "Follow the selection's size", true);

    private static readonly WholeSlider Distance = new("Distance", "Distance (px)", 100, InpaintOptions.LeastSourceDistance, 2000)
    {
        Unless = AutomaticDistance,
    };

    public InpaintEffect()
        : this("Inpaint Selection", "inpaint.png", hasDialog: true) { }

    private protected InpaintEffect(string name, string icon, bool hasDialog)
        : base(name, icon, hasDialog) { }

    /// <summary>Core's directions, and the point.</summary>
    private enum Source
    {
        AllAround = SourceDirection.AllAround,
        Sides = SourceDirection.Sides,
        AboveAndBelow = SourceDirection.AboveAndBelow,
        Left = SourceDirection.Left,
        Right = SourceDirection.Right,
        Above = SourceDirection.Above,
        Below = SourceDirection.Below,
        AroundPoint = -1,
    }

    private protected override string Help =>
        """
            Fills the selection from its surroundings.

            Grow selection: also fills this many pixels around it. A halo or a shadow left outside is the commonest cause of a bad fill.
            Sample all layers: fills from the picture as you see it, and puts only the fill on this layer, which can be an empty one.
            Adapt to this image: slower, and cleaner on edges and patterns.
            Grain: at 100, the fill is as grainy as its surroundings.
            Try another fill: copies differently into parts over about 30 pixels wide.
            Take from: where texture is copied from. The sides suit a fence or a horizon.
            Point: with Around a point, drag it onto the texture that you want.
            Distance: untick Follow the selection's size to set how far from the selection, or from the point, texture may come from.

            Heal Selection does this in one click, and Ctrl+F repeats it.
            """;

    private protected override Control[] Controls => [.. Tabs.SelectMany(tab => tab.Controls)];

    private protected override Tab[] Tabs =>
        [new("Fill", Grow, AllLayers, Adapt, Grain, Seed), new("Source", [TakeFrom, .. Point.Rows, AutomaticDistance, Distance])];

    /// <summary>
    /// The host's blending along an antialiased rim would let part of the blemish show through, and an aliased selection would
    /// lose the faint half of that rim. So the effect takes the whole canvas, and leaves alone what is not selected.
    /// </summary>
    private protected override BitmapEffectRenderingFlags Flags => BitmapEffectRenderingFlags.DisableSelectionClipping;

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token)
    {
        bool isAroundPoint = TakeFrom.In(token) == Source.AroundPoint;
        var options = new InpaintOptions
        {
            Adaptation = Adapt.AdaptationIn(token),
            Grain = Grain.In(token),
            Seed = Seed.In(token),
            TakeFrom = isAroundPoint ? SourceDirection.AllAround : (SourceDirection)TakeFrom.In(token),
            SourceDistance = AutomaticDistance.In(token) ? null : Distance.In(token),
        };
        return new FillRecipe(options, AllLayers.In(token))
        {
            SelectionGrowth = Grow.In(token),
            SourcePoint = isAroundPoint ? Point.In(token) : null,
        };
    }
}
