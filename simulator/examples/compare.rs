//! Prints the comparison of timetables with dispatch. The one argument is the number of seeds.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let seeds = std::env::args().nth(1).map_or(Ok(20), |seeds| seeds.parse())?;
    print!("{}", waymeet_simulator::compare(seeds)?);
    Ok(())
}
