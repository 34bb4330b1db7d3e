//! Which server follows which source, and how far it has got.

use std::collections::HashMap;

use anyhow::Result;

use super::Store;

const SOURCES_IN_A_TURN: usize = 100;

/// What is kept of a source, as JSON that the store does not look inside. An empty text is nothing new.
pub struct Saved {
    pub name: String,
    pub health: String,
    pub progress: String,
}

impl Store {
    pub async fn register_sources(&self, names: &[&str]) -> Result<()> {
        for part in names.chunks(SOURCES_IN_A_TURN) {
            let write = async {
                let mut transaction = self.urgent.begin().await?;
                // In one order on every server, so that two at this work cannot deadlock.
                let mut names = part.to_vec();
                names.sort_unstable();
                for name in names {
                    let insert = sqlx::query("INSERT INTO sources (name) VALUES ($1) ON CONFLICT DO NOTHING");
                    insert.bind(name).execute(&mut *transaction).await?;
                }
                Ok(transaction.commit().await?)
            };
            self.in_turn(write).await?;
        }
        Ok(())
    }

    /// Shows that this follower lives, and returns every follower's count.
    pub async fn beat(&self, id: &str) -> Result<HashMap<String, i64>> {
        let beat = async {
            let sql = "INSERT INTO followers (id, beat) VALUES ($1, 0)
                       ON CONFLICT (id) DO UPDATE SET beat = followers.beat + 1";
            sqlx::query(sql).bind(id).execute(&self.urgent).await?;
            Ok(sqlx::query_as("SELECT id, beat FROM followers").fetch_all(&self.urgent).await?.into_iter().collect())
        };
        self.in_turn(beat).await
    }

    /// Frees a follower's sources.
    pub async fn dismiss(&self, id: &str) -> Result<()> {
        let delete = sqlx::query("DELETE FROM followers WHERE id = $1").bind(id);
        self.in_turn(async { Ok(delete.execute(&self.urgent).await.map(drop)?) }).await
    }

    /// The name, follower and health of each source that is not this follower's.
    pub async fn sources_of_others(&self, id: &str) -> Result<Vec<(String, String, String)>> {
        let query = sqlx::query_as("SELECT name, follower, health FROM sources WHERE follower <> $1").bind(id);
        self.in_turn(async { Ok(query.fetch_all(&self.urgent).await?) }).await
    }

    /// Takes each source from its follower, unless another server was quicker, and returns those that it got.
    pub async fn claim(&self, id: &str, sources: &[(String, String)]) -> Result<Vec<Saved>> {
        let sql =
            "UPDATE sources SET follower = $1 WHERE name = $2 AND follower IN ($1, $3) RETURNING health, progress";
        let mut sources = sources.to_vec();
        sources.sort_unstable();
        let mut claimed = Vec::new();
        for part in sources.chunks(SOURCES_IN_A_TURN) {
            let write = async {
                let mut transaction = self.urgent.begin().await?;
                for (name, follower) in part {
                    let claim = sqlx::query_as(sql).bind(id).bind(name).bind(follower);
                    let saved = claim.fetch_optional(&mut *transaction).await?;
                    claimed.extend(saved.map(|(health, progress)| Saved { name: name.clone(), health, progress }));
                }
                Ok(transaction.commit().await?)
            };
            self.in_turn(write).await?;
        }
        Ok(claimed)
    }

    /// `sources` must be in the order of their names.
    pub async fn save_sources(&self, id: &str, sources: &[Saved]) -> Result<()> {
        let sql = "UPDATE sources SET health = $1, progress = CASE WHEN $2 = '' THEN progress ELSE $2 END
                   WHERE name = $3 AND follower = $4";
        for part in sources.chunks(SOURCES_IN_A_TURN) {
            let write = async {
                let mut transaction = self.urgent.begin().await?;
                for Saved { name, health, progress } in part {
                    sqlx::query(sql).bind(health).bind(progress).bind(name).bind(id).execute(&mut *transaction).await?;
                }
                Ok(transaction.commit().await?)
            };
            self.in_turn(write).await?;
        }
        Ok(())
    }
}
