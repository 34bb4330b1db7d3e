//! Deleting followed alerts that are over.

use anyhow::Result;
use chrono::Utc;

use super::Store;
use super::head::Head;
use super::read::Cursor;
use super::write::forget_sources;

/// It must still be old, since the view may not have its last change. It stays while it holds the end of the
/// log, while a source could bring it back into force, and while an alert that it may have ended stays for that.
const MAY_GO: &str = "
    SELECT seq FROM alerts AS old JOIN followed USING (seq)
    WHERE seq = $1 AND touched < $2 AND coalesce(changed, seq) < $3 AND (ends < $4 OR is_dropped = 1)
      AND NOT EXISTS (SELECT 1 FROM alerts WHERE name = old.name AND sent < old.sent AND ends + 0 >= $4)
      AND NOT EXISTS (SELECT 1 FROM mentions JOIN alerts USING (name)
                      WHERE mentions.digest = old.digest AND seq <> old.seq AND sources <> '' AND ends + 0 >= $4)";

impl Store {
    /// The `touched` and `seq` of the next few followed alerts after `cursor` that arrived before `cutoff`.
    pub async fn followed_before(&self, cutoff: i64, cursor: Cursor) -> Result<Vec<Cursor>> {
        let sql = "SELECT touched, seq FROM followed WHERE (touched, seq) > ($1, $2) AND touched < $3
                   ORDER BY touched, seq LIMIT 25";
        Ok(sqlx::query_as(sql).bind(cursor.0).bind(cursor.1).bind(cutoff).fetch_all(&self.readers).await?)
    }

    /// Deletes those that can go, of alerts that were not in force at the log's place `through`, and counts them.
    pub async fn delete(&self, seqs: &[i64], cutoff: i64, through: i64) -> Result<usize> {
        let write = async {
            let mut transaction = self.urgent.begin().await?;
            let (mut head, mut count) = (Head::hold(&mut transaction).await?, 0);
            for &seq in seqs {
                let may_go = sqlx::query(MAY_GO).bind(seq).bind(cutoff).bind(through).bind(Utc::now().timestamp());
                if may_go.fetch_optional(&mut *transaction).await?.is_none() {
                    continue;
                }
                forget_sources(&mut transaction, seq).await?;
                for sql in [
                    "DELETE FROM mentions WHERE digest = (SELECT digest FROM alerts WHERE seq = $1)",
                    "DELETE FROM documents WHERE seq = $1",
                    "DELETE FROM alerts WHERE seq = $1",
                ] {
                    sqlx::query(sql).bind(seq).execute(&mut *transaction).await?;
                }
                count += 1;
            }
            head.upheavals += i64::from(count > 0);
            head.save(&mut transaction).await?;
            transaction.commit().await?;
            Ok(count)
        };
        self.in_turn(write).await
    }
}
