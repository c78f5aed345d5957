use waymeet_streets::Mode::{self, Bike, Car, Motorbike, Taxi, Walk, Wheelchair};

use crate::sketch::{STREET, Sketch, sketch};

/// A crossroads at `x`, with a block to drive round.
fn crossroads() -> Sketch {
    sketch(&["  n r", "w x e", "  s"]).ways("sx xn wx xe nre", STREET)
}

/// Two junctions joined by `bc` and `cd`, and a long way round from `a` to `f`.
fn dual_junction() -> Sketch {
    sketch(&["g b c d h", "  a   f", "", "", "", "  i   j"]).ways("ab gb bc dc df dh aijf", STREET)
}

#[test]
fn a_banned_turn_is_avoided_from_its_own_street_only() {
    let town =
        crossroads().relation("from=sx,via=x,to=wx", "type=restriction,restriction=no_left_turn").load();
    assert!(["sxnrexw", "sxernxw"].contains(&&*town.path('s', 'w', Car)));
    assert_eq!(town.path('w', 's', Car), "wxs");
    assert_eq!(town.path('n', 'w', Car), "nxw");
    assert_eq!(town.path('x', 'w', Car), "xw");
}

#[test]
fn a_compulsory_turn_bans_the_others() {
    let tags = "type=restriction,restriction=only_straight_on";
    let town = crossroads().relation("from=sx,via=x,to=xn", tags).load();
    assert_eq!(town.path('s', 'n', Car), "sxn");
    assert_eq!(town.path('s', 'e', Car), "sxnre");
    assert_eq!(town.path('s', 'w', Car), "sxnrexw");
}

#[test]
fn a_restriction_binds_only_the_modes_it_names() {
    for (tags, free) in [
        ("type=restriction,restriction=no_left_turn", &[Walk, Wheelchair][..]),
        ("type=restriction,restriction=no_left_turn,except=psv; bicycle", &[Walk, Wheelchair, Bike, Taxi]),
        ("type=restriction,restriction:motorcar=no_left_turn", &[Walk, Wheelchair, Bike, Motorbike]),
        ("type=restriction:bicycle,restriction=no_left_turn", &[Walk, Wheelchair, Car, Motorbike, Taxi]),
        ("type=restriction,restriction:hgv=no_left_turn", &Mode::ALL),
        ("type=restriction,restriction=no_left_turn_on_red", &Mode::ALL),
    ] {
        let town = crossroads().relation("from=sx,via=x,to=wx", tags).load();
        let turning: Vec<_> =
            Mode::ALL.into_iter().filter(|&mode| town.path('s', 'w', mode) == "sxw").collect();
        assert_eq!(turning, free, "{tags}");
    }
}

#[test]
fn a_restriction_holds_when_the_trip_ends_just_past_the_turn() {
    let town =
        crossroads().relation("from=sx,via=x,to=wx", "type=restriction,restriction=no_left_turn").load();
    let (from, to) = (town.at('x').offset(-10.0, 0.0), town.at('x').offset(0.0, -10.0));
    assert!(town.streets.route(from, to, Car).unwrap().distance_m > 200.0);
}

#[test]
fn a_ban_through_ways_binds_only_the_whole_sequence() {
    for members in ["from=ab,via=bc,via=dc,to=df", "to=df,via=dc,via=bc,from=ab"] {
        let town = dual_junction().relation(members, "type=restriction,restriction=no_u_turn").load();
        assert!(["abgbcdf", "abcdhdf"].contains(&&*town.path('a', 'f', Car)), "{members}");
        assert_eq!(town.path('a', 'h', Car), "abcdh");
        assert_eq!(town.path('g', 'f', Car), "gbcdf");
        assert_eq!(town.path('f', 'a', Car), "fdcba");
    }
}

#[test]
fn a_compulsory_path_through_ways_allows_no_turning_off() {
    let tags = "type=restriction,restriction=only_straight_on";
    let town = dual_junction().relation("from=gb,via=bc,via=dc,to=dh", tags).load();
    assert_eq!(town.path('g', 'h', Car), "gbcdh");
    assert_eq!(town.path('g', 'f', Car), "gbcdhdf");
    assert_eq!(town.path('g', 'a', Car), "gbcdhdcba");
    assert_eq!(town.path('a', 'f', Car), "abcdf");
}

#[test]
fn a_restriction_that_starts_inside_another_still_holds() {
    let town = dual_junction()
        .relation("from=ab,via=bc,via=dc,to=dh", "type=restriction,restriction=no_straight_on")
        .relation("from=bc,via=dc,to=df", "type=restriction,restriction=no_right_turn")
        .load();
    assert_eq!(town.path('a', 'f', Car), "aijf");
    assert_eq!(town.path('g', 'f', Car), "gbcdhdf");
}

#[test]
fn a_broken_restriction_is_ignored() {
    for members in ["from=sx,via=x,to=gone", "from=gone,via=x,to=xn", "from=sx,via=r,to=xn", "from=sx,to=xn"]
    {
        let town = crossroads().relation(members, "type=restriction,restriction=only_straight_on").load();
        assert_eq!(town.path('s', 'w', Car), "sxw", "{members}");
    }
}
