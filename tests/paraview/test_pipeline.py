"""ParaView's own filters on SIAC Filter's output, in pipelines that were never updated before."""
import subprocess
import textwrap

import numpy as np
import pytest
from paraview import simple

from fields import modal_source, open_sample, point_source, sample_field, uniform_edges
from support import DATA, PLUGIN, output_of, point_array, points_of

SAMPLES = ["fenicsx/q2/u.pvd", "dealii/lagrange-hex-q2.vtu"]


@pytest.mark.parametrize("name", SAMPLES)
def test_extract_subset(name):
    subset = simple.ExtractSubset(Input=simple.SIACFilter(Input=open_sample(name)),
                                  VOI=[3, 20, 5, 9, 0, 0])
    result = output_of(subset)
    assert result.GetDimensions() == (18, 5, 1)
    assert point_array(result, "u") == pytest.approx(sample_field(points_of(result)), abs=3e-4)


@pytest.mark.parametrize("name", SAMPLES)
def test_contour(name):
    contour = simple.Contour(Input=simple.SIACFilter(Input=open_sample(name)),
                             ContourBy=["POINTS", "u"], Isosurfaces=[0.4])
    points = points_of(output_of(contour))
    assert len(points) > 50
    assert sample_field(points) == pytest.approx(0.4, abs=2e-3)


def test_stream_tracer():
    siac = simple.SIACFilter(Input=open_sample("modal/vortex-2d.vti"))
    tracer = simple.StreamTracerWithCustomSource(
        Input=siac, SeedSource=point_source([[1, 1, 0]]), Vectors=["POINTS", "velocity"],
        MaximumStreamlineLength=6)
    x, y, _ = points_of(output_of(tracer)).T
    assert len(x) > 20
    assert np.sin(x) * np.sin(y) == pytest.approx(np.sin(1) ** 2, abs=2e-3)


@pytest.mark.parametrize("name", SAMPLES)
def test_save_data(name, tmp_path):
    siac = simple.SIACFilter(Input=open_sample(name))
    simple.SaveData(str(tmp_path / "out.vti"), proxy=siac, DataMode="Binary")
    saved = output_of(simple.OpenDataFile(str(tmp_path / "out.vti")))
    assert np.array_equal(point_array(saved, "u"), point_array(output_of(siac), "u"))
    assert saved.GetBounds() == pytest.approx(output_of(siac).GetBounds())


def test_the_extent_follows_a_change_of_input():
    siac = simple.SIACFilter(Input=open_sample(SAMPLES[0]))
    assert output_of(siac).GetDimensions() == (81, 65, 1)
    siac.Input = open_sample(SAMPLES[1])
    assert output_of(siac).GetDimensions() == (41, 33, 33)


def test_a_mesh_may_change_between_time_steps():
    files = [DATA / "dealii" / "oversampled-q1.vtu", DATA / "dealii" / "patches-q2.vtu"]
    siac = simple.SIACFilter(Input=simple.OpenDataFile([str(file) for file in files]))
    assert [output_of(siac, time).GetDimensions() for time in (0, 1, 0)] == [
        (81, 49, 1), (81, 65, 1), (81, 49, 1)]


def test_a_slice_of_an_output_too_large_for_memory():
    source = modal_source({"u": lambda x, y, z: x * y + z}, uniform_edges((10, 10, 10)), 1)
    siac = simple.SIACFilter(Input=source, SamplesPerElement=1000)
    result = output_of(simple.ExtractSubset(Input=siac, VOI=[0, 10000, 500, 520, 7000, 7000]))
    assert result.GetDimensions() == (10001, 21, 1)
    assert point_array(result, "u")[-1] == pytest.approx(0.052 + 0.7)


def test_an_output_over_a_memory_cap_is_refused_with_its_size(tmp_path):
    script = tmp_path / "capped.py"
    script.write_text(textwrap.dedent(f"""
        import resource
        from paraview import simple
        simple.LoadPlugin({str(PLUGIN)!r}, ns=vars(simple))
        siac = simple.SIACFilter(Input=simple.OpenDataFile({str(DATA / SAMPLES[1])!r}))
        siac.UpdatePipeline()
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 500_000_000,) * 2)
        for siac.SamplesPerElement in (40, 8):
            siac.UpdatePipeline()
            print(siac.GetDataInformation().GetNumberOfPoints())
        """))
    run = subprocess.run(["pvpython", str(script)], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["0", str(81 * 65 * 65)]
    assert "needs 1.32 GB of memory" in run.stderr and "Lower SamplesPerElement" in run.stderr
