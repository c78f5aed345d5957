//! Commands that `loadtest/compare` steps through on standard input, measuring the server in between.

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use chrono::TimeDelta;
use tokio::io::{AsyncBufReadExt, BufReader, stdin};
use waymeet_client::Api;
use waymeet_standins::OpenIdProvider;

use crate::{
    allow_open_files,
    cli::{Dialect, DriveArgs, EnrolArgs},
    measure::{Crowd, System},
    mqtt::Mqtt,
    nats::Nats,
    waymeet::{self, Protocol, parties, people},
};

pub async fn enrol(args: &EnrolArgs) -> Result<ExitCode> {
    let provider = OpenIdProvider::start().await;
    println!(
        "openid = [{{ name = {name:?}, label = {name:?}, issuer = {:?}, client_id = {:?}, client_secret = {:?} }}]",
        provider.issuer(),
        OpenIdProvider::CLIENT_ID,
        OpenIdProvider::CLIENT_SECRET,
        name = people::PROVIDER,
    );
    let api = Api::new(&BufReader::new(stdin()).lines().next_line().await?.context("no URL was given")?)?;
    people::seed_through(&provider, &api, &args.tokens, args.people).await?;
    let mut everyone = people::load(&args.tokens)?;
    parties::regroup(&api, &mut everyone, args.party_size.get()).await?;
    people::save(&args.tokens, &everyone)?;
    Ok(ExitCode::SUCCESS)
}

pub async fn drive(args: DriveArgs) -> Result<ExitCode> {
    args.load.check()?;
    ensure!(
        (args.dialect == Dialect::Mqtt) == (args.load.party_size == 1),
        "--party-size must be 1 for MQTT, and more otherwise"
    );
    let is_spread = args.addresses.len() > 1 || args.reconnect;
    ensure!(
        args.dialect == Dialect::Waymeet || !is_spread,
        "only Waymeet takes several addresses or --reconnect"
    );
    allow_open_files(args.load.sockets)?;
    let people = || people::load_some(&args.tokens, args.first_person.unwrap_or(0), args.load.sockets);
    match args.dialect {
        Dialect::Waymeet => {
            let nodes = args.addresses.clone();
            play(Protocol { people: people()?, nodes, first_source: args.first_person }, &args).await
        }
        Dialect::Nats => play(Nats::with_stream(&args.addresses[0]).await?, &args).await,
        Dialect::Mqtt => play(Mqtt::new(&args.addresses[0], people()?)?, &args).await,
    }
}

async fn play(system: impl System, args: &DriveArgs) -> Result<ExitCode> {
    let clock_offset = match &args.clock {
        Some(url) => waymeet::clock_offset(&Api::new(url)?).await?,
        None => TimeDelta::zero(),
    };
    let crowd = Crowd::gather(system, args.load, args.reconnect).await?;
    let mut input = BufReader::new(stdin()).lines();
    println!("connected");
    input.next_line().await?.context("input ended before the start")?;
    crowd.play(clock_offset).await;
    println!("{}", serde_json::to_string(&crowd.recorder.ledger().outcome())?);
    // Closing the sockets is work for the server, which must be measured first.
    input.next_line().await?;
    Ok(ExitCode::SUCCESS)
}
