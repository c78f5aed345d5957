//! One run: load, faults, and then the checks.

use std::time::{Duration, Instant};

use clap::ValueEnum;
use futures_util::{StreamExt, TryStreamExt, stream};
use tokio::time::sleep;

use crate::{
    Options,
    check::{Rule, Violation, check, check_rebuilt},
    evidence::{Log, Views, party_state},
    fault::Fault,
    load::{Crowd, Load},
    report::{Injected, Report},
    rig::{Folder, NODES, Rig, output_of, until},
};

/// For the broker's queue and for presence, both of which may have to wait for a lease.
const SETTLING: Duration = Duration::from_secs(30);

pub async fn run(options: &Options, folder: &Folder) -> anyhow::Result<Report> {
    let mut random = fastrand::Rng::with_seed(options.seed);
    let mut rig = Rig::start(&options.waymeet, folder.path(), !options.lagging_standby).await?;
    let crowd = Crowd::gather(&rig, options.parties.into()).await?;
    let mut load = Load::start(&crowd, rig.broker.process.port, &mut random);
    recover(&mut rig, &crowd).await?;

    let started = Instant::now();
    let injected = inject_faults(options, &mut rig, &crowd, &mut random).await?;
    load.end().await?;
    let duration = started.elapsed();

    let settling = if options.lagging_standby { Duration::ZERO } else { SETTLING };
    let log = whole_log(&rig, &crowd, settling).await?;
    let mut violations = final_states(&rig, &crowd, settling).await?;
    drop(load);
    let live = all_views(&rig, &crowd).await?;
    rig.kill_nodes().await?;
    output_of(rig.waymeet().arg("rebuild")).await?;
    rig.bring_up_nodes().await?;
    let rebuilt = all_views(&rig, &crowd).await?;
    rig.kill_nodes().await?;
    rig.postgres.stop().await?;

    let recorder = &mut *crowd.record();
    violations.append(&mut recorder.violations);
    violations.extend(check(&recorder.history, &log, &live));
    violations.extend(check_rebuilt(&live, &rebuilt));
    Ok(Report::new(&recorder.history, &live, duration, injected, violations))
}

/// Dealt like cards, so that each kind comes as often as any other.
async fn inject_faults(
    options: &Options,
    rig: &mut Rig,
    crowd: &Crowd,
    random: &mut fastrand::Rng,
) -> anyhow::Result<Vec<Injected>> {
    let kinds = if options.only.is_empty() { Fault::value_variants() } else { &options.only };
    let (mut deck, mut injected) = (Vec::new(), Vec::new());
    for number in 1..=options.faults * 3 {
        if number > options.faults && crowd.record().history.writes() >= options.writes {
            break;
        }
        if deck.is_empty() {
            deck = kinds.to_vec();
        }
        let fault = deck.swap_remove(random.usize(..deck.len()));
        crowd.record().delays = Default::default();
        fault.inject(rig, random).await?;
        recover(rig, crowd)
            .await
            .map_err(|error| error.context(format!("after fault {number}, {fault:?}")))?;
        let recorder = crowd.record();
        let outcome = Injected { fault, delays: recorder.delays };
        eprintln!("{number:>3} {outcome}; {} writes so far", recorder.history.writes());
        injected.push(outcome);
    }
    Ok(injected)
}

async fn recover(rig: &mut Rig, crowd: &Crowd) -> anyhow::Result<()> {
    let mended = Instant::now();
    let has_recovered = async || {
        let mut are_ready = true;
        for (number, node) in rig.nodes.iter_mut().enumerate() {
            if node.process.has_exited() {
                crowd.record().violate(Rule::Service, format!("node {number} exited by itself"));
                _ = node.bring_up().await;
            }
            are_ready &= node.is_ready().await;
        }
        are_ready && crowd.is_served_since(mended)
    };
    until("every node is ready and every client served", has_recovered).await
}

async fn whole_log(rig: &Rig, crowd: &Crowd, settling: Duration) -> anyhow::Result<Log> {
    let mut log = Log::default();
    log.read_on(rig, crowd).await?;
    let deadline = Instant::now() + settling;
    while log.fixes.len() < crowd.record().history.fixes.len() && Instant::now() < deadline {
        sleep(Duration::from_secs(1)).await;
        log.read_on(rig, crowd).await?;
    }
    Ok(log)
}

async fn final_states(rig: &Rig, crowd: &Crowd, settling: Duration) -> anyhow::Result<Vec<Violation>> {
    let deadline = Instant::now() + settling;
    loop {
        let mut violations = Vec::new();
        for person in 0..crowd.people.len() {
            for (number, node) in rig.nodes.iter().enumerate() {
                let told = party_state(crowd, person, &node.api).await?;
                let built = crowd.record().screens.get(&person).cloned();
                if built != told {
                    let detail = format!("person {person} has {built:?}, but node {number} says {told:?}");
                    violations.push(Violation { rule: Rule::FinalState, detail });
                }
            }
        }
        if violations.is_empty() || Instant::now() > deadline {
            return Ok(violations);
        }
        sleep(Duration::from_secs(1)).await;
    }
}

async fn all_views(rig: &Rig, crowd: &Crowd) -> anyhow::Result<Vec<Views>> {
    let views = |person: usize| Views::of(crowd, person, &rig.nodes[person % NODES].api);
    stream::iter(0..crowd.people.len()).map(views).buffered(NODES).try_collect().await
}
