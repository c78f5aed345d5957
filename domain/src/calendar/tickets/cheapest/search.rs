//! Extends partial plans ride by ride.

use super::{
    Grant, Offer, Units,
    hand::{Class, Store, classify},
};

#[derive(Clone, Copy)]
pub enum Step {
    Fare,
    OnPass,
    FromPool(usize),
    Take(usize),
}

#[derive(Clone)]
struct Partial {
    cost: Units,
    /// By class, how many of its rides are paid for; by pool, the rides left; by held ticket, 1 if unused.
    hand: Vec<u16>,
    /// Its last step's place in the trail.
    last: Option<usize>,
}

pub struct Search<'a> {
    fares: &'a [Units],
    offers: &'a [Offer],
    classes: Vec<Class>,
    class_of: Vec<usize>,
    stores: Vec<Store>,
    /// For each offer, places in the hand.
    pool_of: Vec<Option<usize>>,
    stock_of: Vec<Option<usize>>,
    /// An earlier held ticket just like it, which is used first.
    twin_of: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    pub fn new(fares: &'a [Units], offers: &'a [Offer], alone: &[Units]) -> Self {
        let mut least = fares.to_vec();
        for offer in offers.iter().filter(|offer| !offer.once) {
            let share = offer.price / offer.capacity();
            for (least, _) in least.iter_mut().zip(&offer.fits).filter(|(_, fits)| **fits) {
                *least = share.min(*least);
            }
        }
        let (classes, class_of) = classify(offers, &least, alone);
        let mut stores = Vec::<Store>::new();
        let (mut pool_of, mut stock_of, mut twin_of) = (vec![], vec![], vec![]);
        for (index, offer) in offers.iter().enumerate() {
            let mut place = |is_pool: bool| {
                let shared =
                    stores.iter().position(|it| is_pool && it.is_pool && offers[it.offer].fits == offer.fits);
                let place = shared.unwrap_or_else(|| {
                    stores.push(Store::new(index, offer, is_pool, &least, alone));
                    stores.len() - 1
                });
                classes.len() + place
            };
            pool_of.push(matches!(offer.grant, Grant::Rides(2..)).then(|| place(true)));
            stock_of.push(offer.once.then(|| place(false)));
            twin_of.push(
                offers[..index].iter().rposition(|other| other == offer).and_then(|twin| stock_of[twin]),
            );
        }
        Self { fares, offers, classes, class_of, stores, pool_of, stock_of, twin_of }
    }

    pub fn hand_size(&self) -> usize {
        self.classes.len() + self.stores.len()
    }

    /// The best plan found that costs less than `to_beat`, and whether the search was complete.
    pub fn run(&self, width: usize, to_beat: Units) -> (Option<(Units, Vec<Step>)>, bool) {
        let mut hand = vec![0; self.classes.len()];
        hand.extend(self.stores.iter().map(|store| u16::from(!store.is_pool)));
        let mut plans = vec![Partial { cost: 0, hand, last: None }];
        let mut trail = Vec::new();
        let mut exact = true;
        for ride in 0..self.fares.len() {
            let next = plans.iter().flat_map(|plan| {
                self.steps(plan, ride).into_iter().map(move |step| (self.advance(plan, ride, step), step))
            });
            let mut next: Vec<_> = next.map(|(plan, step)| (self.least_total(&plan), plan, step)).collect();
            next.retain(|(least, ..)| *least < to_beat);
            next.sort_by_key(|(least, plan, _)| (*least, plan.cost));
            plans.clear();
            for (_, plan, step) in next {
                if plans.iter().rev().any(|kept| self.is_as_good(kept, &plan)) {
                    continue;
                }
                if plans.len() == width {
                    exact = false;
                    break;
                }
                trail.push((plan.last, step));
                plans.push(Partial { last: Some(trail.len() - 1), ..plan });
            }
        }
        let best = plans.first().map(|plan| {
            let places = std::iter::successors(plan.last, |place| trail[*place].0);
            let mut steps: Vec<_> = places.map(|place| trail[place].1).collect();
            steps.reverse();
            (plan.cost, steps)
        });
        (best, exact)
    }

    fn steps(&self, plan: &Partial, ride: usize) -> Vec<Step> {
        let class = self.class_of[ride];
        if plan.hand[class] > self.classes[class].before[ride] {
            return vec![Step::OnPass];
        }
        let has = |place: &usize| plan.hand[*place] > 0;
        let pools = (self.classes.len()..).zip(&self.stores);
        let pools = pools.filter(|(place, it)| it.is_pool && has(place) && self.offers[it.offer].fits[ride]);
        let takeable = (0..self.offers.len()).filter(|&offer| {
            self.offers[offer].fits[ride]
                && self.stock_of[offer].iter().all(has)
                && !self.pool_of[offer].iter().chain(&self.twin_of[offer]).any(has)
        });
        pools
            .map(|(place, _)| Step::FromPool(place))
            .chain([Step::Fare])
            .chain(takeable.map(Step::Take))
            .collect()
    }

    fn advance(&self, plan: &Partial, ride: usize, step: Step) -> Partial {
        let mut plan = plan.clone();
        match step {
            Step::OnPass => {}
            Step::Fare => plan.cost += self.fares[ride],
            Step::FromPool(pool) => plan.hand[pool] -= 1,
            Step::Take(offer) => {
                plan.cost += self.offers[offer].price;
                if let Some(stock) = self.stock_of[offer] {
                    plan.hand[stock] = 0;
                }
                match (&self.offers[offer].grant, self.pool_of[offer]) {
                    (Grant::Rides(count), Some(pool)) => plan.hand[pool] = count - 1,
                    (Grant::Rides(_), None) => {}
                    (Grant::Until(ends), _) => {
                        let classes = plan.hand.iter_mut().zip(&self.classes);
                        for (paid, class) in classes.filter(|(_, class)| class.passes.contains(&offer)) {
                            *paid = class.before[ends[ride]].max(*paid);
                        }
                    }
                }
            }
        }
        let class = self.class_of[ride];
        plan.hand[class] = plan.hand[class].max(self.classes[class].before[ride + 1]);
        // What can never be used must not tell two plans apart.
        for (left, store) in plan.hand.iter_mut().skip(self.classes.len()).zip(&self.stores) {
            *left = store.fits_after[ride].min(*left);
        }
        plan
    }

    /// Whether `plan` is ahead by enough to pay, ride by ride, for whatever more `other` has in hand.
    fn is_as_good(&self, plan: &Partial, other: &Partial) -> bool {
        let mut lead = other.cost - plan.cost;
        for (place, (&own, &others)) in plan.hand.iter().zip(&other.hand).enumerate() {
            if lead < 0 {
                return false;
            }
            if own < others {
                lead -= match self.classes.get(place) {
                    Some(class) => class.alone_from[usize::from(own)] - class.alone_from[usize::from(others)],
                    None => self.stores[place - self.classes.len()].worth_alone * Units::from(others - own),
                };
            }
        }
        lead >= 0
    }

    /// Never more than the plan will cost by the end.
    fn least_total(&self, plan: &Partial) -> Units {
        let (paid, left) = plan.hand.split_at(self.classes.len());
        let to_pay: Units =
            self.classes.iter().zip(paid).map(|(it, paid)| it.least_from[usize::from(*paid)]).sum();
        let in_hand: Units =
            self.stores.iter().zip(left).map(|(it, left)| it.worth * Units::from(*left)).sum();
        plan.cost + (to_pay - in_hand).max(0)
    }

    pub fn replay(&self, steps: &[Step]) -> Vec<(usize, Vec<usize>)> {
        let mut taken = Vec::<(usize, Vec<usize>)>::new();
        for (ride, step) in steps.iter().enumerate() {
            if let Step::Take(offer) = step {
                taken.push((*offer, vec![ride]));
                continue;
            }
            let payer =
                taken.iter_mut().rev().find(|(offer, rides)| match (step, &self.offers[*offer].grant) {
                    (Step::FromPool(pool), _) => self.pool_of[*offer] == Some(*pool),
                    (Step::OnPass, Grant::Until(ends)) => {
                        self.offers[*offer].fits[ride] && ride < ends[rides[0]]
                    }
                    _ => false,
                });
            if let Some((_, rides)) = payer {
                rides.push(ride);
            }
        }
        taken
    }
}

/// Pays for each ride as if it were the only one.
pub fn one_by_one(fares: &[Units], offers: &[Offer]) -> (Vec<Units>, Vec<Step>) {
    let choices = fares.iter().enumerate().map(|(ride, fare)| {
        let on_sale = offers.iter().enumerate().filter(|(_, offer)| !offer.once && offer.fits[ride]);
        on_sale.fold((*fare, Step::Fare), |best, (index, offer)| {
            if offer.price < best.0 { (offer.price, Step::Take(index)) } else { best }
        })
    });
    choices.unzip()
}
