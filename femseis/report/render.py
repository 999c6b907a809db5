"""Drawing a scene with VTK. Only the viewer's child process imports this."""

import pickle
import sys
from typing import Any

import numpy as np

from femseis.arrays import Floats, norm
from femseis.report.scene import NO_VTK, PICTURE, Scene, Solid

try:
    import vtkmodules.vtkRenderingFreeType
    import vtkmodules.vtkRenderingOpenGL2
    import vtkmodules.vtkRenderingUI  # noqa: F401 - these three supply the platform's classes
    from vtkmodules import (
        vtkCommonCore,
        vtkCommonDataModel,
        vtkFiltersCore,
        vtkInteractionStyle,
        vtkIOImage,
        vtkRenderingAnnotation,
        vtkRenderingCore,
    )
    from vtkmodules.util import numpy_support
except ImportError as error:
    print(error, file=sys.stderr)
    sys.exit(NO_VTK)

# VTK's type stubs differ between its releases.
core: Any = vtkRenderingCore
filters: Any = vtkFiltersCore
arrays: Any = numpy_support

_COLOURS = {
    "column": (0.27, 0.47, 0.70),
    "beam": (0.62, 0.72, 0.81),
    "brace": (0.90, 0.60, 0.18),
    "wall": (0.80, 0.50, 0.40),
    "slab": (0.87, 0.87, 0.88),
}
_RAMP = ((0.25, 0.38, 0.66), (0.35, 0.68, 0.74), (0.95, 0.88, 0.55), (0.85, 0.33, 0.22))
_INK = (0.16, 0.19, 0.24)
_SWAY = 0.06  # of the building's size
_HELP = "Drag: turn    Middle button: pan    Wheel: zoom    H: floors    Q: close"


def main() -> None:
    scene, interactive = pickle.load(sys.stdin.buffer)
    window = core.vtkRenderWindow()
    window.SetOffScreenRendering(not interactive)
    # Where the display cannot be reached, VTK falls back on a window that nobody sees, and would wait there for ever.
    if interactive and any(kind in window.GetClassName() for kind in ("EGL", "OSOpenGL")):
        sys.exit("the display cannot be reached")
    if not window.SupportsOpenGL():
        sys.exit("it found no OpenGL")
    window.SetSize(*((1100, 800) if interactive else (1600, 1200)))
    window.SetWindowName("femseis")
    renderer = core.vtkRenderer()
    window.AddRenderer(renderer)
    floors = _fill(renderer, scene, window.GetSize())
    _add_axes(window, renderer)
    if interactive:
        _write(renderer, _HELP, 0.5, 0.015, 14).SetJustificationToCentered()
        _interact(window, floors)
    else:
        _save(window)


def _fill(renderer: Any, scene: Scene, size: tuple[int, int]) -> list[Any]:
    """Add the solids, the lights and the captions. Returns the floors' actors, which a key hides."""
    points = np.vstack([solid.points for solid in scene.solids.values()])
    largest = max(norm(solid.motion).max() for solid in scene.solids.values()) or 1.0
    scale = _SWAY * np.ptp(points, axis=0).max() / largest
    ramp, floors = core.vtkColorTransferFunction(), list[Any]()
    for at, colour in zip(np.linspace(0, 1, len(_RAMP)), _RAMP, strict=True):
        ramp.AddRGBPoint(at, *colour)
    for kind, solid in scene.solids.items():
        surface = _surface(solid, scale, norm(solid.motion) / largest)
        actors = _faces(surface, _COLOURS[kind], ramp if scene.mode else None), _edges(surface)
        floors += actors if kind == "slab" else ()
        for actor in actors:
            renderer.AddActor(actor)
    renderer.GradientBackgroundOn()
    renderer.SetBackground(1.0, 1.0, 1.0)
    renderer.SetBackground2(0.86, 0.90, 0.95)
    lights = core.vtkLightKit()
    lights.SetKeyLightIntensity(0.8)
    lights.SetKeyLightAngle(40, -35)
    lights.AddLightsToRenderer(renderer)
    _aim(renderer, np.vstack([s.points + scale * s.motion for s in scene.solids.values()]), size[0] / size[1])

    text = size[1] // 48
    _write(renderer, " ".join(scene.title.encode(errors="replace").decode().split()), 0.02, 0.95, text + 4).BoldOn()
    if scene.mode:
        _write(renderer, scene.mode, 0.02, 0.915, text)
    for row, kind in enumerate(kind for kind in _COLOURS if kind in scene.solids and not scene.mode):
        label = _write(renderer, f" {kind}s ", 0.02, 0.905 - 0.035 * row, text - 3)
        label.SetBackgroundColor(*_COLOURS[kind])
        label.SetBackgroundOpacity(0.6)
    return floors


def _surface(solid: Solid, scale: float, values: Floats) -> Any:
    points, cells = vtkCommonCore.vtkPoints(), vtkCommonDataModel.vtkCellArray()
    points.SetData(arrays.numpy_to_vtk(solid.points + scale * solid.motion, deep=True))
    cells.SetData(3, arrays.numpy_to_vtkIdTypeArray(solid.triangles.astype(np.int64).ravel(), deep=True))
    surface: Any = vtkCommonDataModel.vtkPolyData()
    surface.SetPoints(points)
    surface.SetPolys(cells)
    surface.GetPointData().SetScalars(arrays.numpy_to_vtk(values, deep=True))
    return surface


def _actor(source: Any, colour: tuple[float, ...]) -> Any:
    mapper, actor = core.vtkPolyDataMapper(), core.vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    mapper.ScalarVisibilityOff()
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(*colour)
    return actor


def _faces(surface: Any, colour: tuple[float, ...], ramp: Any) -> Any:
    normals = filters.vtkPolyDataNormals()
    normals.SetInputData(surface)
    normals.SetFeatureAngle(35)
    actor = _actor(normals, colour)
    actor.GetProperty().SetAmbient(0.3)
    actor.GetProperty().SetDiffuse(0.8)
    if ramp is not None:
        actor.GetMapper().SetLookupTable(ramp)
        actor.GetMapper().ScalarVisibilityOn()
    return actor


def _edges(surface: Any) -> Any:
    edges = filters.vtkFeatureEdges()
    edges.SetInputData(surface)
    edges.SetFeatureAngle(50)
    edges.NonManifoldEdgesOff()
    edges.BoundaryEdgesOff()
    actor = _actor(edges, (0.25, 0.28, 0.33))
    actor.GetProperty().LightingOff()
    return actor


def _aim(renderer: Any, points: Floats, aspect: float) -> None:
    """Point the camera from the south-east and above, as near as shows everything."""
    camera, middle = renderer.GetActiveCamera(), (points.min(axis=0) + points.max(axis=0)) / 2
    back = np.array([0.6, -0.9, 0.45])
    back /= norm(back)
    right = np.cross([0, 0, 1], back)
    right /= norm(right)
    x, y, near = ((points - middle) @ np.array([right, np.cross(back, right), back]).T).T
    camera.SetViewAngle(22)
    reach = np.maximum(np.abs(x) / aspect, np.abs(y)) / (0.88 * np.tan(np.radians(11))) + near
    camera.SetFocalPoint(*middle)
    camera.SetPosition(*(middle + reach.max() * back))
    camera.SetViewUp(0, 0, 1)
    renderer.ResetCameraClippingRange()


def _write(renderer: Any, text: str, x: float, y: float, size: int) -> Any:
    actor = core.vtkTextActor()
    actor.SetInput(text)
    actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
    actor.SetPosition(x, y)
    actor.GetTextProperty().SetFontSize(size)
    actor.GetTextProperty().SetColor(*_INK)
    renderer.AddViewProp(actor)
    return actor.GetTextProperty()


def _add_axes(window: Any, main: Any) -> None:
    """X, Y and Z in a corner, turning with the building."""
    axes: Any = vtkRenderingAnnotation.vtkAxesActor()
    for caption in (axes.GetXAxisCaptionActor2D(), axes.GetYAxisCaptionActor2D(), axes.GetZAxisCaptionActor2D()):
        caption.GetCaptionTextProperty().SetColor(*_INK)
        caption.GetCaptionTextProperty().ShadowOff()
        caption.GetCaptionTextProperty().ItalicOff()
    corner = core.vtkRenderer()
    corner.SetViewport(0, 0, 0.15, 0.2)
    corner.SetLayer(1)
    corner.InteractiveOff()
    corner.AddActor(axes)
    window.SetNumberOfLayers(2)
    window.AddRenderer(corner)

    def follow(*_: object) -> None:
        camera, follower = main.GetActiveCamera(), corner.GetActiveCamera()
        follower.SetPosition(*(-5.5 * np.array(camera.GetDirectionOfProjection())))
        follower.SetViewUp(camera.GetViewUp())
        corner.ResetCameraClippingRange()

    main.AddObserver("StartEvent", follow)


def _interact(window: Any, floors: list[Any]) -> None:
    interactor = core.vtkRenderWindowInteractor()
    interactor.SetRenderWindow(window)
    style: Any = vtkInteractionStyle.vtkInteractorStyleTerrain()  # it keeps Z up
    interactor.SetInteractorStyle(style)
    renderer = window.GetRenderers().GetFirstRenderer()

    def pressed(*_: object) -> None:
        for actor in floors if interactor.GetKeySym() in ("h", "H") else ():
            actor.SetVisibility(not actor.GetVisibility())
        window.Render()

    def zoom(factor: float) -> None:
        renderer.GetActiveCamera().Dolly(factor)
        renderer.ResetCameraClippingRange()
        window.Render()

    interactor.AddObserver("KeyPressEvent", pressed)
    style.AddObserver("MouseWheelForwardEvent", lambda *_: zoom(1.15))
    style.AddObserver("MouseWheelBackwardEvent", lambda *_: zoom(1 / 1.15))
    window.Render()
    interactor.Start()


def _save(window: Any) -> None:
    window.Render()
    image = core.vtkWindowToImageFilter()
    image.SetInput(window)
    image.ReadFrontBufferOff()
    image.Update()
    if not np.ptp(arrays.vtk_to_numpy(image.GetOutput().GetPointData().GetScalars())):
        sys.exit("the picture came out blank")
    writer: Any = vtkIOImage.vtkPNGWriter()
    writer.SetFileName(PICTURE)
    writer.SetInputConnection(image.GetOutputPort())
    writer.Write()
