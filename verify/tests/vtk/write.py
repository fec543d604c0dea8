"""Writes small grids in each of VTK's encodings, with VTK's own writers."""
import os

from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkFiltersCore as filters
from vtkmodules import vtkFiltersGeometry as geometry
from vtkmodules import vtkIOLegacy as legacy
from vtkmodules import vtkIOParallelXML as parallel
from vtkmodules import vtkIOXML as xml
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as pipeline


def array(kind, name, rows):
    made = kind()
    made.SetName(name)
    made.SetNumberOfComponents(len(rows[0]))
    for row in rows:
        made.InsertNextTuple(row)
    made.GetRange(-1)  # which leaves METADATA and InformationKey in the files
    return made


def fill(grid):
    cells = range(grid.GetNumberOfCells())
    points = [grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())]
    values = grid.GetCellData()
    values.SetScalars(array(core.vtkDoubleArray, "rho", [[1 + k / 8] for k in cells]))
    values.SetVectors(array(core.vtkFloatArray, "U", [[k, -0.5, 0.25] for k in cells]))
    values.AddArray(array(core.vtkShortArray, "an id", [[-300 * k] for k in cells]))
    grid.GetPointData().AddArray(
        array(core.vtkDoubleArray, "p", [[x + 2 * y + 4 * z] for x, y, z in points]))
    grid.GetFieldData().AddArray(array(core.vtkDoubleArray, "TimeValue", [[0.125]]))
    return grid


def points_at(rows):
    points = core.vtkPoints()
    points.SetData(array(core.vtkFloatArray, "Points", rows))
    return points


def write(writer, grid, name, **settings):
    writer.SetInputData(grid)
    writer.SetFileName(name)
    for setting, value in settings.items():
        getattr(writer, "Set" + setting)(value)
    assert writer.Write()


# The unit cube in four slabs along x: a voxel, two wedges, three pyramids, five tetrahedra.
solid = model.vtkUnstructuredGrid()
solid.SetPoints(points_at([[i / 4, y, z] for i in range(5) for z in (0, 1) for y in (0, 1)]))
for slab, kind, corners in [
        (0, 9, "0132"), (0, 11, "04152637"), (1, 13, "014236"), (1, 13, "154376"),
        (2, 14, "01327"), (2, 14, "04517"), (2, 14, "02647"),
        (3, 10, "0124"), (3, 10, "3217"), (3, 10, "5147"), (3, 10, "6427"), (3, 10, "1247")]:
    solid.InsertNextCell(kind, len(corners), [4 * slab + int(c) for c in corners])
fill(solid)

# Each pair of settings meets in some file. Small blocks give an array several.
write(xml.vtkXMLUnstructuredGridWriter(), solid, "solid-text.vtu", DataMode=0)
for form, mode, encoded in ("inline", 1, 1), ("base64", 2, 1), ("raw", 2, 0):
    for zlib in 0, 1:
        bits, little = 32 << (zlib ^ (form == "raw")), zlib ^ (form == "inline")
        write(xml.vtkXMLUnstructuredGridWriter(), solid,
              f"solid-{form}{'-zlib' * zlib}-{bits}-{'little' if little else 'big'}.vtu",
              DataMode=mode, EncodeAppendedData=encoded, CompressorType=zlib, HeaderType=bits,
              ByteOrder=little, BlockSize=96)

# The square [0, 1] x [0, 0.5] in the plane of x and z, as 4 x 2 cells.
xs, zs = [[i / 4] for i in range(5)], [[i / 4] for i in range(3)]
image, planes, bent = model.vtkImageData(), model.vtkRectilinearGrid(), model.vtkStructuredGrid()
image.SetSpacing(0.25, 1, 0.25)
planes.SetXCoordinates(array(core.vtkDoubleArray, "x", xs))
planes.SetYCoordinates(array(core.vtkDoubleArray, "y", [[0]]))
planes.SetZCoordinates(array(core.vtkDoubleArray, "z", zs))
bent.SetPoints(points_at([x + [0] + z for z in zs for x in xs]))
for lattice in image, planes, bent:
    lattice.SetDimensions(5, 1, 3)
    fill(lattice)

for name, grid, binary, version in [
        ("solid-4-text", solid, 0, 42), ("solid-4-binary", solid, 1, 42),
        ("solid-5-text", solid, 0, 51), ("solid-5-binary", solid, 1, 51),
        ("lattice-points", image, 1, 42), ("lattice-planes", planes, 0, 51),
        ("lattice-grid", bent, 1, 51)]:
    writer = legacy.vtkUnstructuredGridWriter() if grid is solid else legacy.vtkDataSetWriter()
    write(writer, grid, name + ".vtk", FileType=1 + binary, FileVersion=version)


def tube(kind, first=0, last=8, time=1.0):
    """Cells `first` to `last` of 8 x 2. At time 1 they hold a contact at x = 3/8, slightly off."""
    made = kind()
    made.SetExtent(first, last, 0, 2, 0, 0)
    along, across = [[i / 8] for i in range(first, last + 1)], [[j / 8] for j in range(3)]
    if kind is model.vtkImageData:
        made.SetSpacing(1 / 8, 1 / 8, 1)
    elif kind is model.vtkRectilinearGrid:
        made.SetXCoordinates(array(core.vtkDoubleArray, "x", along))
        made.SetYCoordinates(array(core.vtkDoubleArray, "y", across))
        made.SetZCoordinates(array(core.vtkDoubleArray, "z", [[0]]))
    else:
        made.SetPoints(points_at([x + y + [0] for y in across for x in along]))
    cells = [i for _ in range(2) for i in range(first, last)]
    for name, rows in [("rho", [[(3 if i < 3 else 1) + time / 64] for i in cells]),
                       ("U", [[time / 32, 0, 0]] * len(cells)), ("p", [[1 + time / 16]] * len(cells))]:
        made.GetCellData().AddArray(array(core.vtkDoubleArray, name, rows))
    return made


def through(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def blocks(*parts):
    made = model.vtkMultiBlockDataSet()
    for i, part in enumerate(parts):
        made.SetBlock(i, part)
    return made


os.makedirs("tube", exist_ok=True)
os.chdir("tube")
IMAGE, PLANES, BENT = model.vtkImageData, model.vtkRectilinearGrid, model.vtkStructuredGrid
for letter, kind, name in ("i", IMAGE, "ImageData"), ("r", PLANES, "RectilinearGrid"), ("s", BENT, "StructuredGrid"):
    write(getattr(xml, f"vtkXML{name}Writer")(), tube(kind), f"one.vt{letter}", DataMode="irs".index(letter))
    # Given a whole grid, these writers put all of it in each piece.
    write(getattr(parallel, f"vtkXMLP{name}Writer")(), tube(kind), f"copies-{letter}.pvt{letter}",
          NumberOfPieces=2, EndPiece=1)


class Pieces(VTKPythonAlgorithmBase):
    """Two halves, as two processes hold them. The second has a layer of ghosts with stale values."""

    def __init__(self):
        super().__init__(nInputPorts=0, outputType="vtkUnstructuredGrid")

    def RequestInformation(self, request, inputs, outputs):
        outputs.GetInformationObject(0).Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        second = outputs.GetInformationObject(0).Get(pipeline.UPDATE_PIECE_NUMBER())
        half = through(filters.vtkAppendFilter(), tube(IMAGE, 3, 8) if second else tube(IMAGE, 0, 4))
        marks = ([[1]] * second + [[16]] * 4) * 2
        half.GetCellData().AddArray(array(core.vtkUnsignedCharArray, "vtkGhostType", marks))
        if second:
            half.GetCellData().GetArray("rho").SetValue(0, -1)
        model.vtkUnstructuredGrid.GetData(outputs).ShallowCopy(half)
        return 1


for writer, name in (xml.vtkXMLUnstructuredGridWriter(), "pieces.vtu"), (parallel.vtkXMLPUnstructuredGridWriter(), "halves.pvtu"):
    source = Pieces()
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetFileName(name)
    writer.SetNumberOfPieces(2)
    writer.SetGhostLevel(1)
    if name.endswith("pvtu"):
        writer.SetEndPiece(1)
    assert writer.Write()

left = tube(IMAGE, 0, 4)
left.GetCellData().AddArray(array(core.vtkDoubleArray, "only left", [[0]] * 8))
patch = through(geometry.vtkDataSetSurfaceFilter(), tube(IMAGE, time=9))
write(xml.vtkXMLMultiBlockDataWriter(), blocks(left, blocks(None, tube(BENT, 4, 8), patch)), "blocks.vtm")
write(xml.vtkXMLMultiBlockDataWriter(), blocks(tube(IMAGE), tube(IMAGE, time=0)), "overlap.vtm")

turned = tube(IMAGE, time=0)  # whose first axis is y
turned.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
write(xml.vtkXMLImageDataWriter(), turned, "turned.vti")
for time in 0, 2:
    write(xml.vtkXMLImageDataWriter(), tube(IMAGE, time=time), f"at-{time}.vti")

extras = tube(IMAGE)
words, bits = core.vtkStringArray(), core.vtkBitArray()
words.SetName("words")
bits.SetName("bits")
for k in range(16):
    words.InsertNextValue("a b" * k * (k % 3))
    bits.InsertNextValue(k % 2)
for extra in words, bits:
    extras.GetCellData().AddArray(extra)
extras.GetFieldData().AddArray(words)
extras.GetCellData().SetScalars(array(core.vtkUnsignedCharArray, "colours", [[1, 2, 3]] * 16))
extras.GetCellData().GetArray("U").SetComponentName(1, "the only name")
extras.GetPointData().SetTCoords(array(core.vtkFloatArray, "texture", [[0, 1]] * 27))
write(legacy.vtkDataSetWriter(), extras, "extras-text.vtk")
write(legacy.vtkDataSetWriter(), extras, "extras-binary.vtk", FileType=2)
write(xml.vtkXMLImageDataWriter(), extras, "extras.vti")
