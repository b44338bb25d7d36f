"""Prints, as JSON, what VTK's own reader finds in each frame that a solution.pvd lists."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLUnstructuredGridReader

READERS = {".vti": vtkXMLImageDataReader, ".vtu": vtkXMLUnstructuredGridReader}


def values(data, index):
    arrays = (data.GetArray(k) for k in range(data.GetNumberOfArrays()))
    return {array.GetName(): array.GetTuple(index) for array in arrays}


def read(path):
    reader = READERS[path.suffix]()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()

    def cell(index):
        points = grid.GetCell(index).GetPoints()
        corners = [points.GetPoint(k) for k in range(points.GetNumberOfPoints())]
        return {"corners": corners, **values(grid.GetCellData(), index)}

    return {
        "time": grid.GetFieldData().GetArray("TimeValue").GetValue(0),
        "cells": [cell(k) for k in range(grid.GetNumberOfCells())],
        "points": [{"at": grid.GetPoint(k), **values(grid.GetPointData(), k)} for k in range(grid.GetNumberOfPoints())],
    }


index = Path(sys.argv[1])
json.dump([read(index.parent / entry.get("file")) for entry in ElementTree.parse(index).iter("DataSet")], sys.stdout)
