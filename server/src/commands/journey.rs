use waymeet_domain::{Time, journey::Traveller};

use super::{Done, Request};
use crate::{
    auth::hash_secret,
    failure::Failure,
    seals::{LinkTo, Offer},
};

impl Request<'_> {
    pub async fn start_journey(
        &self,
        option: &str,
        destination_name: Option<&str>,
    ) -> Result<Done<()>, Failure> {
        self.set_off(self.app.seals.open_offer(self.caller.user, option)?, destination_name).await
    }

    pub async fn set_off(&self, offer: Offer, destination_name: Option<&str>) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        self.execute(|draft| {
            let (itinerary, means) = (offer.itinerary.clone(), offer.means.clone());
            draft.change(user, |traveller: &Traveller, now| {
                traveller.start(itinerary, means, destination_name, now)
            })?;
            // They chose it knowing of these, so none is news.
            let known = draft.ledger::<Traveller>(user).active_journey()?.flag(&offer.flags, &[]).0;
            draft.write::<Traveller>(user, known);
            Ok(())
        })
        .await
    }

    /// Gives the link's token, which is not shown again, and when it expires.
    pub async fn share_journey(&self, minutes: Option<u32>) -> Result<Done<(String, Time)>, Failure> {
        let user = self.caller.user;
        let token = self.app.seals.link(LinkTo::Journey, user)?;
        self.execute(|draft| {
            let share = |traveller: &Traveller, now| {
                traveller.active_journey()?.share(hash_secret(&token), minutes, now)
            };
            draft.change(user, share)?;
            let link = draft.ledger::<Traveller>(user).active_journey()?.link.ok_or(Failure::Internal)?;
            Ok((token.clone(), link.expires_at))
        })
        .await
    }
}
