from neupunkt.messages import verbatim
from neupunkt.model.network import Role
from support.gsi_records import station_at
from support.problems import refused, the, values
from support.samples import POINTS, gsi, places, read, shot


def test_coordinates_are_control_only_on_the_users_word():
    text = station_at("S", 1000, 2000) + shot("T", 0, 100, 5, ("81..00", 1000), ("82..00", 7000))
    assert places(read(text)) == {"S": (1, 2, None), "T": (1, 7, None)}
    assert not read(text).roles.any()
    assert values(the(read(text).problems, "stored-points-role-unstated"))["option"] == verbatim(
        "--gsi-points fixed|ignore"
    )
    assert read(text, gsi_points="fixed").roles.tolist() == [[Role.FIXED, Role.FIXED, Role.NEW], [0, 0, 0]]


def test_placeholder_coordinates_and_those_of_another_frame_are_left_out():
    assert places(read(station_at("S", 5, 5) + shot("T", 0) + station_at("T", 5, 5) + shot("S", 0)))["S"] == (None,) * 3
    assert places(read(station_at("A", 5, 5) + shot("P", 0), POINTS))["A"] == (1000, 2000, None)


def test_a_point_stored_twice():
    text = "".join(gsi(("110001", "9"), ("81..10", east), ("82..10", -2000), ("83..10", "-")) for east in (1000, 1004))
    assert places(read(text)) == {"9": (1, -2, None)}
    [difference] = values(the(read(text).problems, "stored-points-differ"))["differences"]
    assert values(difference) == {"point": "9", "size": "4.0 mm"}
    with refused("stored-points-differ", option=verbatim("--gsi-repeats first|last")):
        read(text, gsi_points="fixed")
    assert places(read(text, gsi_points="fixed", gsi_repeats="last")) == {"9": (1.004, -2, None)}
