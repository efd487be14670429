import { expect, test } from 'vitest';
import { actOf } from '../../lib/urls/acting-url.ts';

const each = (addresses: string) => addresses.trim().split(/\s+/);
const act = (address: string) => actOf(new URL(address, 'https://a.test'));

test.each(
  each(`/items/1/delete /items/3/delete.json /items/4/destroy.js /items/delete/4 /cart/empty.html /account/close.json
    /unsubscribe /unsubscribe?u=4 /newsletter/opt-out /delete-account /deleteWidget /user_delete.php /delete-widget/3
    /blog/my-post/delete/ /blog/delete?id=5 /docs/12/delete /admin/docs/intro/delete /assets/4/delete.js /clear-cache
    /orders/7/cancel /orders/2020/cancel /tasks/toggle/7 /posts/9b2f6c1e-77aa/archive /cart/add/5 /eintrag/l%C3%B6schen
    /notifications/5/mark-as-read /notifications/mark-all-read /#/items/1/delete /#!/items?action=remove
    /?action=trash /?do=deletePost /?task=article.publish /?delete=5 /?remove_item=ab /?del=3 /?add-to-cart=12
    /?r=post/delete&id=1 /?page=delete&post_id=1 /a?_method=PUT /a?_wpnonce=ab12 /a?sesskey=x /a?csrf_token=x`),
)('%s changes something', (address) => expect(act(address)).toBe('change'));

test.each(each('/users/sign_out /?do=doLogout /help/logout /#/logout /logout.js'))('%s logs out', (address) =>
  expect(act(address)).toBe('logout'),
);

test.each(
  each(`/ /blog/how-to-delete-a-branch /blog/delete-account /2020/05/delete-account/ /questions/123/delete-a-branch
    /docs/api/delete /docs/16/sql-delete.html /en-US/docs/Web/HTTP/Methods/DELETE /wiki/Delete /tags/delete
    /remove-background /components/close-button /empty-state /archive /archive/2020 /trash /password/reset /subscribe
    /items/1/edit /items/add /deleted /search?q=delete /?action=edit&id=1 /?status=trash /?archive=2020 /reset?token=x
    /assets/Delete-a1b2.js /Delete-a1b2.js /assets/Logout-a1b2.js /js/delete.js?v=3 /src/items/Delete.vue
    /css/logout.css /icons/delete.svg /blog/logout-tips /cart /account`),
)('%s is only read', (address) => expect(act(address)).toBeUndefined());
