use super::*;

#[test]
fn checkout_links_are_https_without_credentials() {
    let add = |link: &str| {
        Catalogue::default()
            .add_operator(METRO, Operator { checkout_url: Some(link.into()), ..operator("A") })
    };
    let long = format!("https://a.example/{}", "a".repeat(2000));
    for bad in
        ["http://a.example", "javascript:alert(1)", "a.example", "https://", "https://me:pw@a.example", &long]
    {
        assert_eq!(refused_field(add(bad)), "checkout_url");
    }
    let operator = Operator { checkout_url: Some("https://a.example/buy".into()), ..operator("A") };
    assert_eq!(
        add(" HTTPS://A.example/buy "),
        Ok(vec![CatalogueEvent::OperatorSaved { id: METRO, operator }])
    );
}

#[test]
fn a_ticket_types_link_stands_in_for_its_operators() {
    let single = on_sale(2.0, Validity::Single);
    let catalogue = catalogue([
        single.clone(),
        TicketType { checkout_url: Some("https://own.example/".into()), ..single },
    ]);
    assert_eq!(catalogue.checkout_url(type_id(0)), Some("https://tickets.example/"));
    assert_eq!(catalogue.checkout_url(type_id(1)), Some("https://own.example/"));
}

#[test]
fn bad_ticket_types_name_their_field() {
    let single = || on_sale(2.0, Validity::Single);
    let catalogue = catalogue([single()]);
    let backwards = Validity::Season { first_day: date("03-02"), last_day: date("03-01") };
    for (bad, field) in [
        (on_sale(-1.0, Validity::Single), "price.amount"),
        (on_sale(f64::NAN, Validity::Single), "price.amount"),
        (TicketType { price: money(1.0, "€"), ..single() }, "price.currency"),
        (TicketType { price: Money { amount: 1.0, currency: None }, ..single() }, "price.currency"),
        (on_sale(1.0, Validity::Rides { count: 0 }), "validity.count"),
        (on_sale(1.0, Validity::Minutes { minutes: 0 }), "validity.minutes"),
        (on_sale(1.0, Validity::Days { days: 367 }), "validity.days"),
        (on_sale(1.0, backwards), "validity.last_day"),
        (TicketType { lines: vec!["7".into(); 51], ..single() }, "lines"),
        (TicketType { name: " 0 ".into(), ..single() }, "name"),
    ] {
        assert_eq!(refused_field(catalogue.add_ticket_type(type_id(9), bad)), field);
    }
    assert_eq!(refused_field(catalogue.change_operator(METRO, operator("LAKE"))), "name");
}

#[test]
fn repeats_record_nothing_and_an_operator_takes_its_ticket_types_with_it() {
    let mut catalogue = catalogue([on_sale(2.0, Validity::Single)]);
    let same = catalogue.ticket_type(type_id(0)).unwrap().clone();
    assert_eq!(catalogue.change_ticket_type(type_id(0), same.clone()), Ok(vec![]));
    assert_eq!(catalogue.change_operator(METRO, operator("Metro")), Ok(vec![]));
    let events =
        catalogue.change_ticket_type(type_id(0), TicketType { price: money(3.0, "eur"), ..same.clone() });
    commit(&mut catalogue, events.unwrap(), at("03-01 00:00"));
    assert_eq!(catalogue.terms(type_id(0)).unwrap().price, euros(3.0));
    let events = catalogue.remove_operator(METRO).unwrap();
    commit(&mut catalogue, events, at("03-01 00:00"));
    assert_eq!(catalogue.remove_ticket_type(type_id(0)), Err(Refusal::NotFound("ticket type")));
    assert_eq!(catalogue.add_ticket_type(type_id(0), same), Err(Refusal::NotFound("operator")));
}

#[test]
fn a_full_catalogue_takes_no_more() {
    let full = catalogue(vec![on_sale(2.0, Validity::Single); MAX_TICKET_TYPES]);
    let refusal = Refusal::LimitReached { what: "ticket types", limit: MAX_TICKET_TYPES };
    assert_eq!(full.add_ticket_type(type_id(999), on_sale(2.0, Validity::Single)), Err(refusal));
}
