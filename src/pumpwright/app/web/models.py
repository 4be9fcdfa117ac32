"""The JSON that the routes take and give. The OpenAPI description is made from these."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field, JsonValue

from pumpwright.core.units import FLOW, HEAD

Download = Literal["report", "case", "dxf", "svg", "pdf"]
Tables = dict[str, JsonValue]
Numbers = list[float | None]


class Question(BaseModel, extra="forbid"):
    """A case, in the shape of a case file. The files that it names stand in its `files` table."""

    case: Tables = Field(examples=[{"duty": {"flow": FLOW.example, "head": HEAD.example}}])
    units: Literal["metric", "us"] = "metric"
    head_unit: str | None = Field(None, description="m, ft, J/kg or a unit of pressure")


class CaseFile(BaseModel, extra="forbid"):
    """A case file's content. The name serves messages only."""

    name: str = Field(max_length=255)
    base64: str


class Opened(BaseModel):
    job: str
    case: Tables


class Problem(BaseModel):
    """`where` is a key of the case, like `system.discharge[1].bore`, a place in a file, or ''."""

    where: str
    why: str
    cure: str
    code: str = Field(description="The kind of fault. It is stable; the wording is not")


class FormField(BaseModel):
    """`name` is the key in results, `key` the one to write in a case; a case may have either."""

    key: str
    name: str
    label: str
    form: Literal["quantity", "count", "choice", "flag", "text", "table", "pairs", "source"]
    units: dict[str, str] = {}
    default: dict[str, str] = {}
    choices: list[str] = []
    many: bool = False
    main: bool = False
    derived: bool = Field(False, description="It follows from a pump's other dimensions")
    fields: list["FormField"] = []


class Page(BaseModel):
    fields: list[FormField]
    example: Tables
    tab: str
    purpose: str
    script: str
    jobs: list[str]


class Pages(BaseModel):
    max_file_bytes: int
    pages: dict[str, Page]


class Fact(BaseModel):
    label: str
    value: str
    remark: str


class Facts(BaseModel):
    sort: Literal["facts"] = "facts"
    title: str
    rows: list[Fact]
    brief: bool


class Table(BaseModel):
    sort: Literal["table"] = "table"
    title: str
    headings: list[tuple[str, str]] = Field(description="Label and unit")
    rows: list[list[str]]
    numeric: list[bool]
    brief: bool
    caption: str


class Note(BaseModel):
    sort: Literal["note"] = "note"
    title: str
    text: str
    brief: bool


class Axis(BaseModel):
    label: str
    unit: str
    log: bool


class Series(BaseModel):
    """A null leaves a gap. Bars have `names` in place of `x`."""

    label: str
    style: str
    colour: int | None
    x: Numbers
    y: Numbers
    names: list[str]
    x_error: Numbers
    y_error: Numbers


class Band(BaseModel):
    label: str
    low: float | None
    high: float | None


class Chart(BaseModel):
    sort: Literal["chart"] = "chart"
    title: str
    x: Axis
    y: Axis
    series: list[Series]
    bands: list[Band]
    from_zero: bool
    wide: bool
    caption: str


class Sketch(BaseModel):
    sort: Literal["sketch"] = "sketch"
    title: str
    svg: str
    caption: str


Block = Annotated[Facts | Table | Note | Chart | Sketch, Field(discriminator="sort")]


class Notice(BaseModel):
    code: str
    level: str
    label: str
    message: str


class Formula(BaseModel):
    text: str
    mathml: str | None


class Step(BaseModel):
    section: str
    name: str
    symbol: Formula
    formula: Formula
    value: str
    source: str


class View(BaseModel):
    """A result as it is shown: all values are in the units that were asked for."""

    title: str
    subtitle: str
    summary: list[Block]
    blocks: list[Block]
    notices: list[Notice]
    steps: list[Step]


class Answer(BaseModel):
    view: View
