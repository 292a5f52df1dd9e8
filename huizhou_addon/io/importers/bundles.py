"""Plans that are several files: a Shapefile's parts, and the layers in a folder, a zip or a KMZ."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path, PurePosixPath

from ...errors import InputError
from ...site.model import naming
from ..common.archives import Archive
from ..common.files import MAX_FILE_MB, decode_text, read_bytes
from ..common.markup import decoded
from .geopackage import read_geopackage
from .kml import read_kml
from .layers import Layer, check_feature_count
from .options import Options
from .other_formats import cannot_read, not_a_plan
from .report import Report, listed
from .shapefiles import PARTS, read_shapefile

LAYER_SUFFIXES = (".shp", ".kml", ".gpkg")
SINGLE_SUFFIXES = (".geojson", ".json", ".osm", ".dxf", ".svg")  # each a whole plan, which cannot be joined to others
SIDE_SUFFIXES = (".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix")


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


class Bundle:
    def __init__(self, names: Sequence[str], read: Callable[[str], bytes]) -> None:
        self.names, self.read = names, read
        self._by_folded_name = {name.casefold(): name for name in names}

    @classmethod
    def of_zip(cls, raw: bytes) -> "Bundle":
        archive = Archive(raw)
        return cls(archive.names, archive.read)

    @classmethod
    def of_folder(cls, folder: Path) -> "Bundle":
        sizes: list[int] = []

        def read(name: str) -> bytes:
            sizes.append(len(raw := read_bytes(folder / name)))
            if sum(sizes) > MAX_FILE_MB * 10**6:
                raise InputError(f"its files come to more than {MAX_FILE_MB} MB; cut out the part that you need")
            return raw

        try:
            return cls(sorted(path.name for path in folder.iterdir() if not path.name.startswith("._")), read)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None

    def having(self, suffixes: Sequence[str]) -> list[str]:
        return [name for name in self.names if _suffix(name) in suffixes]

    def shapefile(self, name: str, options: Options, report: Report, shapes: bytes | None = None) -> Layer:
        """`name` is that of any of its files, and `shapes` its .shp if that has been read."""
        stem = name.removesuffix(PurePosixPath(name).suffix)
        found = {suffix: self._by_folded_name.get(f"{stem}{suffix}".casefold()) for suffix in PARTS}
        parts = {} if shapes is None else {".shp": shapes}
        parts |= {suffix: self.read(own) for suffix, own in found.items() if own and suffix not in parts}
        if ".shp" not in parts:
            raise InputError("it is one of a Shapefile's files, and the .shp that holds the shapes is not beside it")
        return read_shapefile(PurePosixPath(stem).name, parts, options, report)

    def _layers_in(self, name: str, title: str, options: Options, report: Report) -> list[Layer]:
        if _suffix(name) == ".shp":
            return [self.shapefile(name, options, report)]
        raw, stem = self.read(name), PurePosixPath(name).stem
        if _suffix(name) == ".gpkg":
            return read_geopackage(raw, options, report)
        text = decode_text(raw, options.encoding) if options.encoding else decoded(raw)
        return [read_kml(text, title if stem == "doc" else stem, report)]

    def layers(self, title: str, options: Options, report: Report) -> list[Layer]:
        layers: list[Layer] = []
        names = self.having(LAYER_SUFFIXES)
        for name in names:
            with naming(listed([name])) if len(names) > 1 else nullcontext():
                layers += self._layers_in(name, title, options, report)
            check_feature_count(sum(len(layer.features) for layer in layers))
        report.skip("a plan of another kind, to be imported by itself", *self.having(SINGLE_SUFFIXES))
        return [layer for layer in layers if layer.features]

    def refusal(self) -> InputError:
        """Of one that holds no layers."""
        if self.having((".gdbtable",)):
            return cannot_read("File Geodatabase", "GeoPackage")
        if self.having((".qgs",)):
            return not_a_plan("qgis")
        if "[Content_Types].xml" in self.names:
            return InputError("it is an Office, ArcMap or MicroStation document; export its plan as DXF or Shapefile")
        if self.having((".dwg",)):
            return cannot_read("DWG", "DXF")
        if plans := self.having((*SINGLE_SUFFIXES, ".zip", ".kmz")):
            return InputError(f"it holds plans that must be imported one at a time: {listed([*plans])}")
        return InputError(f"it holds no Shapefile, KML or GeoPackage: {listed([*self.names]) or '-'}")
